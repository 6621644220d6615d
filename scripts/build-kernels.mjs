// Compiles kernels/ into one plain module, imported as `#kernels`, so that no bundler or test runner needs a loader.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildFont } from "./build-font.mjs";

const OUTPUT = "build/kernels.js";
const SIMD_ENTRY = "kernels/simd/index.ts";
const PIXELS_ENTRY = "kernels/pixels/index.ts";
const sourcesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

async function compileSimd(entry, extraFlags = []) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const flags = [
    "-O3",
    "--noAssert",
    "--runtime",
    "stub",
    "--enable",
    "simd",
    "--importMemory",
    "--use",
    "abort=",
  ];
  const { error, stderr } = await asc.main([entry, "--outFile", "kernels.wasm", ...flags, ...extraFlags], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString("base64");
}

export async function buildKernels() {
  await buildFont();
  const shaders = sourcesIn("kernels/wgsl");
  const sources = [
    ...shaders,
    ...sourcesIn("kernels/simd"),
    ...sourcesIn("kernels/pixels"),
    "scripts/build-kernels.mjs",
  ];
  if (existsSync(OUTPUT) && sources.every((file) => statSync(file).mtimeMs < statSync(OUTPUT).mtimeMs))
    return;

  const wgsl = Object.fromEntries(
    shaders.map((file) => [basename(file, ".wgsl"), readFileSync(file, "utf8")]),
  );
  // A module is tied to shared or to unshared memory, and a webview has only the second.
  const simd = {
    unshared: await compileSimd(SIMD_ENTRY),
    shared: await compileSimd(SIMD_ENTRY, [
      "--enable",
      "threads",
      "--sharedMemory",
      "--maximumMemory",
      "65536",
    ]),
  };
  mkdirSync("build", { recursive: true });
  const parts = Object.entries({ wgsl, simd, pixels: await compileSimd(PIXELS_ENTRY) });
  writeFileSync(OUTPUT, parts.map(([name, part]) => `exports.${name} = ${JSON.stringify(part)};\n`).join(""));
}
