// The calls that only look at the disk, of which each scene of a batch makes about a hundred.
import * as blocking from "node:fs";
import * as promises from "node:fs/promises";
import { promisify } from "node:util";

let isAsync = true;

/** For a thread that keeps no user waiting. A call that blocks costs a fraction as much, and never queues behind writes. */
export function blockOnDisk(): void {
  isAsync = false;
}

const attempt = <Result>(call: () => Result): Promise<Result> => new Promise((done) => done(call()));
const IF_ANY = { bigint: true, throwIfNoEntry: false } as const;

/** Undefined if there is no such file, or no way to it. */
export function statIfAny(path: string): Promise<blocking.BigIntStats | undefined> {
  const found = isAsync
    ? promises.stat(path, { bigint: true })
    : attempt(() => blocking.statSync(path, IF_ANY));
  return found.catch(() => undefined);
}

/** A link that leads nowhere exists too. */
export function exists(path: string): Promise<boolean> {
  const found = isAsync ? promises.lstat(path) : attempt(() => blocking.lstatSync(path, IF_ANY));
  return found.then(Boolean, () => false);
}

export function stat(path: string): Promise<blocking.Stats> {
  return isAsync ? promises.stat(path) : attempt(() => blocking.statSync(path));
}

export function readFile(path: string): Promise<Buffer> {
  return isAsync ? promises.readFile(path) : attempt(() => blocking.readFileSync(path));
}

/** Windows' own call fails on some virtual drives, and turns a mapped drive into a UNC path. */
export function realpath(path: string): Promise<string> {
  if (process.platform === "win32") return promisify(blocking.realpath)(path);
  return isAsync ? promises.realpath(path) : attempt(() => blocking.realpathSync.native(path));
}
