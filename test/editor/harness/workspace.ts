import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { dataFolder } from "../../support/data-folder";

/** By path in the workspace: a file or folder to copy (relative to the public data), or the bytes. */
export type Files = Record<string, string | Uint8Array>;

export function fillWorkspace(folder: string, files: Files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, source] of Object.entries(files)) {
    const target = join(folder, name);
    mkdirSync(dirname(target), { recursive: true });
    if (typeof source !== "string") writeFileSync(target, source);
    else cpSync(resolve(dataFolder, source), target, { recursive: true, dereference: true });
  }
  // The public data may be read-only, and copies keep its modes.
  for (const name of ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })]) {
    chmodSync(join(folder, name), statSync(join(folder, name)).mode | 0o200);
  }
}

/** Runs git in a folder, whether or not the machine has an identity set. */
export function gitIn(cwd: string) {
  return (...args: string[]) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args], { cwd });
}
