import * as vscode from "vscode";
import { EdgewiseError, messageOf } from "../../core/errors";
import { labelOf, nameOf } from "./uris";

const EXPLANATIONS: Readonly<Record<string, string>> = {
  FileNotFound: "There is no such file. Check the path.",
  FileIsADirectory: "This is a folder. Name a file.",
  NoPermissions: "Permission is denied. Change the permissions, or use another folder.",
};

/** Puts a failure of VS Code's file system into words that name the file. */
export function explainUriError(uri: vscode.Uri, error: unknown): EdgewiseError {
  const known = error instanceof vscode.FileSystemError ? EXPLANATIONS[error.code] : undefined;
  return new EdgewiseError(`${labelOf(uri)}: ${known ?? messageOf(error)}`, { cause: error });
}

export async function readBytes(uri: vscode.Uri): Promise<Uint8Array> {
  if (uri.scheme === "untitled")
    throw new EdgewiseError(`${nameOf(uri)}: This has never been saved. Save it first.`);
  try {
    return await vscode.workspace.fs.readFile(uri);
  } catch (error) {
    throw explainUriError(uri, error);
  }
}

export async function statIfAny(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  return vscode.workspace.fs.stat(uri).then(undefined, () => undefined);
}

/** Differs between two versions of a file. Undefined if there is no file. */
export async function stampOf(uri: vscode.Uri): Promise<string | undefined> {
  const stat = await statIfAny(uri);
  return stat && `${stat.mtime}:${stat.size}`;
}

/** By address. */
export async function stampsOf(uris: readonly vscode.Uri[]): Promise<Record<string, string | undefined>> {
  const stamps = await Promise.all(uris.map(stampOf));
  return Object.fromEntries(uris.map((uri, index) => [uri.toString(), stamps[index]]));
}

/** The files of a folder, with frame 2 before frame 10. None if it cannot be listed. */
export async function filesIn(folder: vscode.Uri): Promise<vscode.Uri[]> {
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  const order = new Intl.Collator("en", { numeric: true });
  return entries
    .filter(([, type]) => type & vscode.FileType.File)
    .map(([name]) => vscode.Uri.joinPath(folder, name))
    .sort((a, b) => order.compare(nameOf(a), nameOf(b)));
}
