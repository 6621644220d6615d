import * as v from "valibot";
import * as vscode from "vscode";
import { sourceStemOf } from "../../datasets/names";
import {
  choicesForCompanion,
  interpretationSchema,
  type Interpretation,
  overrule,
} from "../../model/depth/interpretation";
import { isMap } from "../../model/job";
import { extensionOf, foldersUpFrom } from "../../model/paths";
import type { Content } from "../../model/task-declaration";
import { resolveInput } from "../../pipeline/inputs";
import { storage } from "../files/storage";
import { parentOf, workingFileOf, nameOf } from "../files/uris";
import type { Rename } from "../work/files";

const STORAGE_KEY = "readings.v1";
const storedSchema = v.record(v.string(), interpretationSchema);

/** A choice for a folder holds for its subfolders too, and only for files with that extension. */
function folderKey(folder: vscode.Uri, extension: string): string {
  return `${folder.toString()}/*${extension}`;
}

export type Scope = "file" | "folder";

export function isEmpty(interpretation: Interpretation): boolean {
  return Object.values(interpretation).every((choice) => choice === undefined);
}

/** The folders that lie around a file or a folder, the nearest first. */
function foldersAround(uri: vscode.Uri): vscode.Uri[] {
  return foldersUpFrom(parentOf(uri).path).map((path) => uri.with({ path }));
}

/** The user's choices about how files are read, kept across sessions. A file's own replace its folder's. */
export class Choices {
  private readonly changes = new vscode.EventEmitter<(file: vscode.Uri) => boolean>();
  /** Gives a test for the files that a change concerns. */
  readonly onDidChange = this.changes.event;

  constructor(private readonly memento: vscode.Memento) {}

  ofFile(uri: vscode.Uri): Interpretation | undefined {
    return this.all()[workingFileOf(uri).toString()];
  }

  ofFolder(uri: vscode.Uri): Interpretation | undefined {
    const folder = this.folderOf(uri);
    return folder && this.all()[folderKey(folder, extensionOf(uri.path))];
  }

  /** The nearest folder that has choices for files such as this one. */
  folderOf(uri: vscode.Uri, extension = extensionOf(uri.path)): vscode.Uri | undefined {
    const all = this.all();
    return foldersAround(workingFileOf(uri)).find((folder) => folderKey(folder, extension) in all);
  }

  /** An empty interpretation gives every choice back to detection, and is kept only to override a folder's. */
  setForFile(uri: vscode.Uri, interpretation: Interpretation): Promise<void> {
    const key = String(workingFileOf(uri));
    const isKept = !isEmpty(interpretation) || this.folderOf(uri);
    return this.replace((other) => other === key, isKept ? { [key]: interpretation } : {});
  }

  /** It takes the place of what was chosen for the files and folders inside. */
  setForFolder(uri: vscode.Uri, extension: string, interpretation: Interpretation): Promise<void> {
    const folder = workingFileOf(uri);
    const inside = String(folder).replace(/\/?$/, "/");
    const isKept = !isEmpty(interpretation) || this.folderOf(folder, extension);
    return this.replace(
      (other) => other.startsWith(inside) && other.toLowerCase().endsWith(extension),
      isKept ? { [folderKey(folder, extension)]: interpretation } : {},
    );
  }

  /** Choices go where their file or folder goes. */
  async follow({ from, to }: Rename<vscode.Uri>): Promise<void> {
    const [old, now] = [String(from), String(to)];
    const isMoved = (key: string): boolean => `${key}/`.startsWith(`${old}/`);
    const moved = Object.entries(this.all()).flatMap(([key, chosen]) =>
      isMoved(key) ? [[now + key.slice(old.length), chosen] as const] : [],
    );
    if (moved.length > 0) await this.replace(isMoved, Object.fromEntries(moved));
  }

  private async replace(
    isDropped: (key: string) => boolean,
    added: Record<string, Interpretation>,
  ): Promise<void> {
    const kept = Object.entries(this.all()).filter(([key]) => !isDropped(key));
    await this.memento.update(STORAGE_KEY, { ...Object.fromEntries(kept), ...added });
    this.changes.fire((file) => {
      const key = String(workingFileOf(file));
      return isDropped(key) || key in added;
    });
  }

  private all(): Record<string, Interpretation> {
    const stored = v.safeParse(storedSchema, this.memento.get(STORAGE_KEY));
    return stored.success ? stored.output : {};
  }
}

/** How each file of a document is read. */
export class Interpretations {
  private readonly ofDataSet = new Map<string, Interpretation>();

  constructor(readonly choices: Choices) {}

  /** Looks up what the file's data set says. A faulty edgewise.json is reported with the companions. */
  async learn(uri: vscode.Uri, known?: Interpretation): Promise<void> {
    const found = await resolveInput(storage, workingFileOf(uri), "map", {}, known).catch(() => undefined);
    this.ofDataSet.set(uri.toString(), found?.interpretation ?? {});
  }

  /** The user's choices over the data set's. Those for a folder are for maps only. */
  of(uri: vscode.Uri, content?: Content): Interpretation {
    const own = this.choices.ofFile(uri);
    const ofDataSet = this.ofDataSet.get(uri.toString());
    const general =
      !content || isMap(content)
        ? overrule(ofDataSet, own ? undefined : this.choices.ofFolder(uri))
        : choicesForCompanion(content, ofDataSet);
    // A result is written the right way up, as one plane.
    const isResult = sourceStemOf(nameOf(uri)) !== undefined;
    const asWritten = isResult && { flip: undefined, swapBytes: undefined, channel: undefined };
    return overrule({ ...general, ...asWritten }, own);
  }
}
