// The local disk, as the pipeline's storage.
import type { Dirent } from "node:fs";
import { readdir } from "node:fs/promises";
import { resolve, sep, basename, dirname, join } from "node:path";
import { EdgewiseError } from "../model/errors";
import type { FileSystem, FolderEntry } from "../model/files";
import { childPath, isInside } from "../model/paths";
import type { Storage } from "../pipeline/ports";
import { removeFile, tryMaking, writeAtomically } from "./atomic-write";
import { exists, readFile, realpath, stat, statIfAny } from "./file-calls";
import { explainFileError, errorCode } from "./file-errors";
import { isInMemory, listMemory, memoryFiles, writeToMemory } from "./memory";

/** The absolute form with "/" that the core works with. Node accepts it on every system. */
export function corePath(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

/** A link back to a folder above it is left out, as it would repeat everything. */
async function followLink(folder: string, { name }: Dirent): Promise<FolderEntry[]> {
  const path = childPath(folder, name);
  const isFolder = (await statIfAny(path))?.isDirectory() ?? false;
  const loops = isFolder && isInside(corePath(await realpath(path)), corePath(await realpath(folder)));
  return loops ? [] : [{ name, isFolder, isLink: true }];
}

export const nodeFiles: FileSystem = {
  async list(folder) {
    if (isInMemory(folder)) return listMemory(folder);
    const entries = await readdir(folder, { withFileTypes: true }).catch((): Dirent[] => []);
    const links = entries.filter((entry) => entry.isSymbolicLink());
    return entries
      .filter((entry) => !entry.isSymbolicLink())
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory(), isLink: false }))
      .concat((await Promise.all(links.map((link) => followLink(folder, link)))).flat());
  },

  async stat(path) {
    const held = memoryFiles.get(path);
    if (held) return { size: held.length, modified: 0 };
    const found = await stat(path).catch(() => undefined);
    return found?.isFile() ? { size: found.size, modified: found.mtime.getTime() } : undefined;
  },

  read: async (path) => memoryFiles.get(path) ?? readFile(path).catch(explainFileError(path)),
};

/** An array lies in no folder of the disk, so a search that goes up from it finds nothing there. */
const filesOfArrays: FileSystem = {
  ...nodeFiles,
  list: (folder) => Promise.resolve(listMemory(folder)),
  stat: async (path) => (memoryFiles.has(path) ? nodeFiles.stat(path) : undefined),
};

/** Listing takes a missing folder for an empty one, so one that the user named is checked first. */
export async function checkFolder(path: string): Promise<void> {
  if (await nodeFiles.stat(path))
    throw new EdgewiseError(`${path}: This is a file. Name a folder of scenes.`);
  if (!isInMemory(path)) await readdir(path).catch(explainFileError(path));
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

/** Where a folder is, or would be once it is made, with links followed. An error names `subject`. */
export async function realFolder(path: string, subject = path): Promise<string> {
  return corePath((await locate(resolve(path)).catch(explainFileError(subject))).real);
}

async function unlinked(path: string): Promise<string> {
  return childPath(await realFolder(dirname(path), path), basename(path));
}

async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([statIfAny(a), statIfAny(b)]);
  if (!first && !second) {
    // A faulty path is reported by whatever reads or writes it.
    const [one, other] = await Promise.all([a, b].map((path) => unlinked(path).catch(() => path)));
    return one === other;
  }
  if (!first || !second) return false;
  // Some network drives number every file 0.
  if (first.ino === 0n) return (await realpath(a)) === (await realpath(b));
  return first.dev === second.dev && first.ino === second.ino;
}

/** A batch would try the same folder for every file. If one is locked later, the write itself says so. */
const writableFolders = new Set<string>();

async function checkWritable(path: string): Promise<void> {
  if (isInMemory(path)) return;
  if ((await statIfAny(path))?.isFile() === false)
    throw new EdgewiseError(`${path}: This is a folder or a device. Name a file.`);
  const folder = dirname(path);
  if (writableFolders.has(folder)) return;
  await locate(folder)
    .then(({ existing, real }) => tryMaking(existing === real ? "file" : "folder", existing))
    .catch(explainFileError(path));
  writableFolders.add(folder);
}

export const disk: Storage<string> = {
  pathOf: (path) => path,
  nameOf: (path) => path,
  at: (_near, path) => path,
  filesAt: (near) => (isInMemory(near) ? filesOfArrays : nodeFiles),
  unlinked,
  isSameFile,
  liesIn: async (folder, path) => isInside(await realFolder(folder), await unlinked(path)),
  exists,
  checkWritable,
  async write(files, signal) {
    if (!files.some(({ address }) => isInMemory(address))) return writeAtomically(files, signal);
    files.forEach(writeToMemory);
  },
  remove: (path) => removeFile(path).catch(explainFileError(path)),
};
