// Compiling the commands' JavaScript takes longer than a small solve. So the first run keeps V8's bytecode beside the
// bundle, as Python does. Node's own cache needs version 22, and holds only the functions that the first run called.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { KeptFile } from "./kept-file";
import { compilingEverything } from "../node/v8";

/** As `require`, for a bundle beside this one. */
export function loadBundle(filename: string): unknown {
  const file = new KeptFile(filename, String(cachedDataVersionTag()));
  // A script that comes from bytecode cannot import, so this one imports for it.
  const body = readFileSync(filename, "utf8").replace(/\bimport\(/g, "$$import(");
  const source = `(function (module, exports, require, $import, __filename, __dirname) {${body}\n})`;
  const compile = (cachedData?: Buffer): Script => new Script(source, { filename, cachedData });

  const bytecode = file.read();
  let script: Script | undefined;
  if (!bytecode && isMainThread) file.write(() => (script = compilingEverything(compile)).createCachedData());
  const run = (script ?? compile(bytecode)).runInThisContext() as (...scope: unknown[]) => void;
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
