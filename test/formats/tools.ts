import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasImageMagick } from "../../scripts/system-packages.mjs";

const PYTHON = "/usr/bin/python3";
const PROGRAMS = ["tiffcp", "exrmaketiled"];
const CHECK = `import importlib.util as i, shutil
assert all(map(i.find_spec, ["cv2", "tifffile"])) and all(map(shutil.which, ${JSON.stringify(PROGRAMS)}))`;

/** The other implementations that ours is held against. */
export const hasTools = spawnSync(PYTHON, ["-c", CHECK]).status === 0 && hasImageMagick();

if (!hasTools) {
  const cause = "Install python3-opencv, python3-tifffile, imagemagick, libtiff-tools and openexr.";
  if (process.env.CI) throw new Error(cause);
  console.warn(`${cause} Tests that need them are skipped.`);
}

export function runPython(script, ...args) {
  const output = execFileSync(PYTHON, [join("test/formats", script), ...args], {
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
  return JSON.parse(output.toString());
}

export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "edgewise-formats-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function rasterFromPython({ shape: [height, width, channels], data }) {
  return {
    width,
    height,
    channels,
    data: new Float64Array(Uint8Array.from(Buffer.from(data, "base64")).buffer),
  };
}

/** Files that other tools wrote, each with a channel to ask for and the values that it holds. */
export function makeVariants() {
  return inScratchFolder((folder) =>
    runPython("make-variants.py", folder).map((variant) => ({
      name: variant.name,
      channel: variant.channel ?? undefined,
      bytes: readFileSync(join(folder, variant.name)),
      raster: rasterFromPython(variant),
    })),
  );
}
