// Compiling the commands' JavaScript takes longer than a small solve. So the first run keeps V8's bytecode beside the
// bundle, as Python does. Node's own cache needs version 22, and holds only the functions that the first run called.
import { closeSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { crc32 } from "../formats/shared/crc";
import { compilingEverything } from "./v8";

/** V8 checks only its own version and flags and the source's length, and would crash on damaged bytecode. */
function sealOf(stamp: string, bytecode: Uint8Array): Buffer {
  const seal = Buffer.alloc(64);
  seal.write(`${crc32(bytecode)} ${stamp}`);
  return seal;
}

function readBytecode(path: string, stamp: string): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const bytecode = file.subarray(0, -64);
    return sealOf(stamp, bytecode).equals(file.subarray(-64)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where the folder cannot be written, which only costs time. */
function compileAndKeep(compile: () => Script, path: string, stamp: string): Script | undefined {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    closeSync(openSync(draft, "wx"));
  } catch {
    return undefined;
  }
  try {
    const script = compilingEverything(compile);
    const bytecode = script.createCachedData();
    writeFileSync(draft, Buffer.concat([bytecode, sealOf(stamp, bytecode)]));
    renameSync(draft, path);
    return script;
  } catch {
    rmSync(draft, { force: true });
    return undefined;
  }
}

/** As `require`, for a bundle beside this one. */
export function loadBundle(filename: string): unknown {
  const { size, ctimeMs } = statSync(filename);
  const [path, stamp] = [`${filename}.${cachedDataVersionTag()}.cache`, `${size} ${ctimeMs}`];
  // A script that comes from bytecode cannot import, so this one imports for it.
  const body = readFileSync(filename, "utf8").replace(/\bimport\(/g, "$$import(");
  const source = `(function (module, exports, require, $import, __filename, __dirname) {${body}\n})`;
  const compile = (cachedData?: Buffer): Script => new Script(source, { filename, cachedData });

  const bytecode = readBytecode(path, stamp);
  const kept = !bytecode && isMainThread ? compileAndKeep(compile, path, stamp) : undefined;
  const run = (kept ?? compile(bytecode)).runInThisContext() as (...scope: unknown[]) => void;
  const loaded = { exports: {} };
  run(
    loaded,
    loaded.exports,
    createRequire(filename),
    (name: string) => import(name),
    filename,
    dirname(filename),
  );
  return loaded.exports;
}
