import * as vscode from "vscode";
import type { FileSystem } from "../../core/files";
import { readBytes, statIfAny } from "./read";

const { Directory, File, SymbolicLink } = vscode.FileType;

/** The file system that `base` lies on, as the core takes it. Its paths are those of URIs. */
export function coreFiles(base: vscode.Uri): FileSystem {
  return {
    async list(path) {
      const entries = await vscode.workspace.fs.readDirectory(base.with({ path })).then(undefined, () => []);
      return entries.map(([name, type]) => ({
        name,
        isFolder: (type & Directory) !== 0,
        isLink: (type & SymbolicLink) !== 0,
      }));
    },
    async stat(path) {
      const stat = await statIfAny(base.with({ path }));
      return stat && stat.type & File ? { size: stat.size, modified: stat.mtime } : undefined;
    },
    read: (path) => readBytes(base.with({ path })),
  };
}
