import { constants, type BigIntStats } from "node:fs";
import { access, lstat, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { EdgewiseError } from "../core/errors";
import { isInside } from "../core/paths";
import { corePath } from "./core-path";
import { errorCode, explainFileError } from "./file-errors";

export interface OutputRules {
  /** Never replaced, under any name or through any link. */
  readonly inputs: readonly string[];
  /** Whether another existing file may be replaced. */
  readonly replace: boolean;
  /** How the user would allow that. "--force" by default. */
  readonly replacedBy?: string;
  /** For a path that a file chose, not the user: the folder that it must stay in, links followed. */
  readonly root?: string;
}

function statIfAny(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

/** The real path of the deepest part that exists, and the real path that the whole would have. */
async function locate(path: string): Promise<{ existing: string; real: string }> {
  try {
    const real = await realpath(path);
    return { existing: real, real };
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || dirname(path) === path) throw error;
    const { existing, real } = await locate(dirname(path));
    return { existing, real: join(real, basename(path)) };
  }
}

/** Where a folder is, or would be once it is made, with links followed. */
export async function realFolder(path: string): Promise<string> {
  const { real } = await locate(resolve(path)).catch((error: unknown) => {
    throw explainFileError(path, error);
  });
  return corePath(real);
}

async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([statIfAny(a), statIfAny(b)]);
  if (!first || !second) return false;
  // Some network drives number every file 0.
  if (first.ino === 0n) return (await realpath(a)) === (await realpath(b));
  return first.dev === second.dev && first.ino === second.ino;
}

async function objection(path: string, rules: OutputRules): Promise<string | undefined> {
  const { inputs, replace, replacedBy = "--force", root } = rules;
  const folder = await locate(dirname(path));
  const target = join(folder.real, basename(path));
  for (const input of inputs)
    if (await isSameFile(target, input))
      return "This is an input, which is never replaced. Name another output.";
  if (root !== undefined && !isInside(await realFolder(root), corePath(target)))
    return `This leads outside ${root}. Name an output inside that folder.`;

  const existing = await statIfAny(target);
  if (existing && !existing.isFile()) return "This is a folder or a device. Name a file.";
  if (!replace && (await lstat(target).catch(() => undefined)))
    return `The file exists. Name another output, or replace it with ${replacedBy}.`;
  await access(folder.existing, constants.W_OK);
  return undefined;
}

/** Throws if the file must not or cannot be written, so that a long solve is not wasted. */
export async function checkOutput(path: string, rules: OutputRules): Promise<void> {
  const reason = await objection(path, rules).catch((error: unknown) => {
    throw explainFileError(path, error);
  });
  if (reason) throw new EdgewiseError(`${path}: ${reason}`);
}
