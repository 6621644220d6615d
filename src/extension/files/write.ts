import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import { CancelledError, EdgewiseError } from "../../core/errors";
import { foldersUpFrom, isInside, resolvePath } from "../../core/paths";
import { writeAtomically } from "../../node/atomic-write";
import { checkOutput } from "../../node/output-guard";
import { explainUriError, statIfAny } from "./read";
import { nameOf, parentOf, siblingOf, workingFileOf } from "./uris";

export interface UriToWrite {
  readonly uri: vscode.Uri;
  readonly content: Uint8Array;
}

export interface DestinationRules {
  /** Never replaced, under any name or through any link. */
  readonly inputs: readonly vscode.Uri[];
  /** For a destination that a file chose, not the user: the folder that it must stay in. */
  readonly root?: vscode.Uri;
}

const isLocal = (uri: vscode.Uri): boolean => uri.scheme === "file";
const sameDrive = (a: vscode.Uri, b: vscode.Uri): boolean =>
  a.scheme === b.scheme && a.authority === b.authority;

/** A virtual file system does not say where a link leads, so none is followed. */
async function leaves(root: vscode.Uri, uri: vscode.Uri): Promise<boolean> {
  if (!sameDrive(root, uri) || !isInside(root.path, uri.path)) return true;
  const folders = foldersUpFrom(parentOf(uri).path).filter((path) => !isInside(path, root.path));
  const stats = await Promise.all(folders.map((path) => statIfAny(uri.with({ path }))));
  return stats.some((stat) => stat && stat.type & vscode.FileType.SymbolicLink);
}

async function objection(uri: vscode.Uri, { inputs, root }: DestinationRules): Promise<string | undefined> {
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false)
    return "This file system is read-only. Use Save As, and choose another place.";
  // Nor does it say whether case matters.
  const spelling = ({ path }: vscode.Uri): string => resolvePath("/", path).normalize().toLowerCase();
  if (inputs.some((input) => sameDrive(input, uri) && spelling(input) === spelling(uri)))
    return "This is an input, which is never replaced. Name another output.";
  if (root && (await leaves(root, uri)))
    return `This leads outside ${root.path}. Name an output inside that folder.`;
  return undefined;
}

/** Throws if the file must not or cannot be written, so that a long solve is not wasted. */
export async function checkDestination(uri: vscode.Uri, rules: DestinationRules): Promise<void> {
  const { root } = rules;
  if (isLocal(uri) && (!root || isLocal(root))) {
    const inputs = rules.inputs
      .map(workingFileOf)
      .filter(isLocal)
      .map(({ fsPath }) => fsPath);
    return checkOutput(uri.fsPath, { inputs, replace: true, root: root?.fsPath });
  }
  const reason = await objection(uri, rules);
  if (reason) throw new EdgewiseError(`${nameOf(uri)}: ${reason}`);
}

async function writeVirtually(files: readonly UriToWrite[], signal?: AbortSignal): Promise<void> {
  const { fs } = vscode.workspace;
  const staged = files.map((file) => ({
    ...file,
    draft: siblingOf(file.uri, `.edgewise-${randomBytes(6).toString("hex")}.tmp`),
  }));
  const explained = (step: Thenable<void>, uri: vscode.Uri): Thenable<void> =>
    step.then(undefined, (error) => Promise.reject(explainUriError(uri, error)));
  try {
    for (const { uri, draft, content } of staged) await explained(fs.writeFile(draft, content), uri);
    if (signal?.aborted) throw new CancelledError();
    for (const { uri, draft } of staged) await explained(fs.rename(draft, uri, { overwrite: true }), uri);
  } catch (error) {
    await Promise.allSettled(staged.map(({ draft }) => fs.delete(draft)));
    throw error;
  }
}

/** Checks the files against the rules, then writes them so that a failure leaves the old ones whole. */
export async function writeFiles(
  files: readonly UriToWrite[],
  rules: DestinationRules,
  signal?: AbortSignal,
): Promise<void> {
  for (const { uri } of files) await checkDestination(uri, rules);
  if (!files.every(({ uri }) => isLocal(uri))) return writeVirtually(files, signal);
  return writeAtomically(
    files.map(({ uri, content }) => ({ path: uri.fsPath, content })),
    signal,
  );
}
