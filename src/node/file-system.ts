import type { Dirent } from "node:fs";
import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { EdgewiseError } from "../core/errors";
import type { FileSystem, FolderEntry } from "../core/files";
import { childPath, isInside } from "../core/paths";
import { corePath } from "./core-path";
import { explainFileError } from "./file-errors";

/** A link back to a folder above it is left out, as it would repeat everything. */
async function followLink(folder: string, { name }: Dirent): Promise<FolderEntry[]> {
  const path = childPath(folder, name);
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
  const loops = isFolder && isInside(corePath(await realpath(path)), corePath(await realpath(folder)));
  return loops ? [] : [{ name, isFolder, isLink: true }];
}

export const nodeFiles: FileSystem = {
  async list(folder) {
    const entries = await readdir(folder, { withFileTypes: true }).catch((): Dirent[] => []);
    const links = entries.filter((entry) => entry.isSymbolicLink());
    return entries
      .filter((entry) => !entry.isSymbolicLink())
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory(), isLink: false }))
      .concat((await Promise.all(links.map((link) => followLink(folder, link)))).flat());
  },

  async stat(path) {
    const found = await stat(path).catch(() => undefined);
    return found?.isFile() ? { size: found.size, modified: found.mtime.getTime() } : undefined;
  },

  read: (path) =>
    readFile(path).catch((error: unknown) => {
      throw explainFileError(path, error);
    }),
};

/** Listing takes a missing folder for an empty one, so one that the user named is checked first. */
export async function checkFolder(path: string): Promise<void> {
  if (await nodeFiles.stat(path))
    throw new EdgewiseError(`${path}: This is a file. Name a folder of scenes.`);
  await readdir(path).catch((error: unknown) => {
    throw explainFileError(path, error);
  });
}
