import { spawnSync } from "node:child_process";
import { findProgram, succeeds } from "./run.mjs";

/** Without importing it, which for torch takes seconds. */
const pythonHas = (module) =>
  spawnSync("/usr/bin/python3", ["-c", `import importlib.util as u; assert u.find_spec("${module}")`])
    .status === 0;
const hasLibrary = (name) => spawnSync("/sbin/ldconfig", ["-p"]).stdout?.includes(name);
/** For a name that other programs have too. */
const introducesItselfAs = (program, name) =>
  name.test(spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "");

export const hasImageMagick = () => introducesItselfAs("convert", /^Version: ImageMagick/);
export const hasGnuParallel = () => introducesItselfAs("parallel", /^GNU parallel/);

/** It starts sooner than the whole browser, having no window of its own to draw. */
const findHeadlessShell = () => process.env.EDGEWISE_CHROMIUM ?? findProgram("chromium-headless-shell");

export const findChromium = () =>
  findHeadlessShell() ?? findProgram("chromium", "chromium-browser", "google-chrome");

/** The Debian packages that the tests use, each with a way to tell that it is there. */
const NEEDED = {
  chromium: findChromium,
  "chromium-headless-shell": findHeadlessShell,
  "g++": () => findProgram("g++"),
  "gdal-bin": () => findProgram("gdal_translate"),
  "git-lfs": () => findProgram("git-lfs"),
  git: () => findProgram("git"),
  imagemagick: hasImageMagick,
  "libheif-examples": () => findProgram("heif-enc"),
  "libtiff-tools": () => findProgram("tiffcp"),
  libvulkan1: () => process.platform !== "linux" || hasLibrary("libvulkan.so.1"),
  make: () => findProgram("make"),
  mypy: () => pythonHas("mypy"),
  openexr: () => findProgram("exrheader"),
  parallel: hasGnuParallel,
  "python3-debugpy": () => pythonHas("debugpy"),
  "python3-distributed": () => pythonHas("distributed"),
  "python3-h5py": () => pythonHas("h5py"),
  "python3-numpy": () => pythonHas("numpy"),
  "python3-open3d": () => pythonHas("open3d"),
  "python3-opencv": () => pythonHas("cv2"),
  "python3-pil": () => pythonHas("PIL"),
  "python3-pip": () => pythonHas("pip"),
  "python3-scipy": () => pythonHas("scipy"),
  "python3-tifffile": () => pythonHas("tifffile"),
  "python3-torch": () => pythonHas("torch"),
  webp: () => findProgram("cwebp"),
};

function aptGet(...args) {
  const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
  const asRoot = process.getuid() === 0 ? [] : process.stdin.isTTY ? ["sudo"] : ["sudo", "-n"];
  const [program, ...rest] = [...asRoot, ...command];
  return succeeds(program, rest, { stdio: ["inherit", "ignore", "inherit"] });
}

/** Installs what is missing with apt, and tells whether all is there now. */
export async function installSystemPackages() {
  const missing = Object.keys(NEEDED).filter((name) => !NEEDED[name]());
  if (missing.length === 0) return true;
  if (findProgram("apt-get")) {
    console.log(`Installing with apt: ${missing.join(" ")}`);
    // One source that cannot be reached fails the update, though the others may do.
    await aptGet("update");
    if (await aptGet("install", "-y", "--no-install-recommends", ...missing)) return true;
  }
  console.error(
    `Some tests will fail until these Debian packages, or their like, are there: ${missing.join(" ")}`,
  );
  return false;
}
