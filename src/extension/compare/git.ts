import * as vscode from "vscode";
import { EdgewiseError } from "../../core/errors";
import { nameOf } from "../files/uris";

export interface Commit {
  readonly hash: string;
  readonly message: string;
  readonly authorName?: string;
  readonly authorDate?: Date;
}

/** The part of the built-in Git extension's API that is used here. */
interface GitApi {
  toGitUri(uri: vscode.Uri, ref: string): vscode.Uri;
  getRepository(uri: vscode.Uri): {
    log(options: { path: string; maxEntries: number }): Promise<Commit[]>;
    getCommit(ref: string): Promise<Commit>;
  } | null;
}

export interface FileHistory {
  /** The commits that changed the file, newest first. */
  commits(): Promise<Commit[]>;
  /** The file at a commit, branch or tag. It stays that version when the branch moves on. */
  at(ref: string): Promise<vscode.Uri>;
}

/** Absent outside a repository, and where Git is off, as in Restricted Mode. */
export async function historyOf(file: vscode.Uri): Promise<FileHistory | undefined> {
  const extension = vscode.extensions.getExtension<{ enabled: boolean; getAPI(version: 1): GitApi }>(
    "vscode.git",
  );
  const exported = await extension?.activate();
  const git = exported?.enabled ? exported.getAPI(1) : undefined;
  const repository = git?.getRepository(file);
  if (!git || !repository) return undefined;
  return {
    commits: () => repository.log({ path: file.fsPath, maxEntries: 200 }).catch(() => []),
    async at(ref) {
      const commit = ref.startsWith("-") ? undefined : await repository.getCommit(ref).catch(() => undefined);
      if (!commit) throw new EdgewiseError(`Git has no commit "${ref}". Give a hash, a branch or a tag.`);
      const uri = git.toGitUri(file, commit.hash);
      const shown = ref === commit.hash ? ref.slice(0, 7) : ref;
      await vscode.workspace.fs.stat(uri).then(undefined, () => {
        throw new EdgewiseError(`${nameOf(file)} is not in ${shown}. Choose a commit that has it.`);
      });
      return uri;
    },
  };
}
