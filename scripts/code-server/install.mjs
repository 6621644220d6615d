// code-server is real VS Code, and comes from npm. At 800 MB it lives in a cache, not among the dependencies.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { nodeForCodeServer } from "./node.mjs";

const VERSION = "4.139.1";

export const CACHE = resolve(process.env.EDGEWISE_CACHE ?? ".cache");
const FOLDER = join(CACHE, "code-server");

function installedVersion() {
  const manifest = join(FOLDER, "node_modules/code-server/package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).version : undefined;
}

function installInto(folder) {
  const node = nodeForCodeServer(CACHE);
  const vscode = join(folder, "node_modules/code-server/lib/vscode");
  // Under `npm run`, this project's npm settings are in the environment and would steer these installs.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: `${join(node, "bin")}${delimiter}${process.env.PATH}`,
    npm_config_nodedir: node,
    // conda-forge keeps libuv's headers beside Node's, not among them.
    CPATH: join(node, "include"),
  };
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], {
      cwd,
      env,
      stdio: ["ignore", process.stderr, process.stderr],
    });
  const dependencies = { "code-server": VERSION };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, dependencies }));
  for (const cwd of [folder, vscode, join(vscode, "extensions")]) {
    npm(cwd, "install", "--omit=dev", "--ignore-scripts");
  }
  npm(vscode, "rebuild", "@vscode/spdlog", "@vscode/native-watchdog");
}

function install() {
  if (process.platform !== "linux") {
    throw new Error("code-server is set up for Linux only. Use WSL, a container or desktop VS Code.");
  }
  console.error(`Installing code-server ${VERSION} into ${FOLDER}. It needs make, g++ and python3.`);
  mkdirSync(CACHE, { recursive: true });
  // Renamed once whole, so that an interrupted install is never taken for a finished one.
  const partial = mkdtempSync(`${FOLDER}-partial-`);
  try {
    installInto(partial);
    if (installedVersion() === VERSION) return;
    rmSync(FOLDER, { recursive: true, force: true });
    renameSync(partial, FOLDER);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

/** The program and first argument that run code-server, which is installed first if need be. */
export function codeServerCommand() {
  if (installedVersion() !== VERSION) install();
  const entry = join(FOLDER, "node_modules/code-server/out/node/entry.js");
  return [join(nodeForCodeServer(CACHE), "bin/node"), entry];
}
