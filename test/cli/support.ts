import { spawn } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import { encodeResult, joinChunks, readStored } from "../../src/formats";

/** Built by `npm run build`. */
export const CLI = resolve("dist/cli.js");

export function start(command: string, args: string[], options = {}) {
  const child = spawn(command, args, options);
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (part) => (text[name] += part));
  const ended = new Promise((done, fail) =>
    child.on("error", fail).on("close", (code, signal) => done({ code, signal, ...text })),
  );
  return Object.assign(ended, { child });
}

/** Words split at spaces; give an array for a word that has one. */
type Words = string | string[];
const split = (parts: Words[]) => parts.flatMap((part) => (Array.isArray(part) ? part : part.split(" ")));

/** A folder for one test, with the command line running in it. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "edgewise-cli-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name: string) => readFileSync(path(name));
  const run = (...parts: Words[]) => start(process.execPath, [CLI, ...split(parts)], { cwd: folder });
  const list = (name = ".") =>
    readdirSync(path(name), { recursive: true, withFileTypes: true })
      .flatMap((entry) => (entry.isFile() ? relative(path(name), join(entry.path, entry.name)) : []))
      .sort();

  return {
    folder,
    path,
    write,
    read,
    run,
    list,
    stored: async (name: string) => (await readStored(read(name), name)).raster,
    /** Every file below a folder, with its bytes. */
    snapshot: (name = ".") =>
      Object.fromEntries(list(name).map((file) => [file, read(join(name, file)).toString("base64")])),
    async json(...parts: Words[]) {
      const { code, stdout, stderr } = await run(...parts, "--json");
      expect(code, stderr).toBe(0);
      return JSON.parse(stdout);
    },
  };
}

/** The exit code, nothing on standard output, and one line that says `message`. */
export function expectRefusal(result, message: RegExp, code = 1) {
  expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringMatching(/^edgewise: [^\n]+\n$/) });
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/fault in Edgewise/);
}

export function plane(width, height, valueAt, Type = Float32Array, channels = 1) {
  const data = Type.from({ length: width * height * channels }, (_, i) => {
    const pixel = Math.floor(i / channels);
    return valueAt(pixel % width, Math.floor(pixel / width), i % channels);
  });
  return { width, height, channels, data };
}

/** A file that holds exactly these samples. */
export async function fileOf(raster, name: string) {
  return joinChunks(await encodeResult(raster, name, { content: "labels" }));
}

/** A step in colour and in depth, at the same place. */
export const stepGuide = (width = 48, height = 32) =>
  plane(width, height, (x, _, channel) => (x < width / 2 ? 40 : 200) + 20 * channel, Uint8Array, 3);
export const stepDepth = (width = 48, height = 32, near = 30) =>
  plane(width, height, (x, y) => (x < width / 2 ? 10 : near) + ((x * 7 + y * 13) % 5) / 10);

export const STEP_FILES = {
  "a.pfm": await fileOf(stepDepth(), "a.pfm"),
  "g.png": await fileOf(stepGuide(), "g.png"),
};
