import * as v from "valibot";
import * as vscode from "vscode";
import { interpretationSchema } from "../../core/depth/interpretation";
import { extensionOf, foldersUpFrom } from "../../core/paths";
import type { Reading } from "../../protocol/state";
import { parentOf, workingFileOf } from "../files/uris";

const STORAGE_KEY = "readings.v1";
const storedSchema = v.record(v.string(), interpretationSchema);

/** A choice for a folder holds for its subfolders too, and only for files with that extension. */
function folderKey(folder: vscode.Uri, extension: string): string {
  return `${folder.toString()}/*${extension}`;
}

function folderKeysOf(file: vscode.Uri): string[] {
  return foldersUpFrom(parentOf(file).path).map((path) =>
    folderKey(file.with({ path }), extensionOf(file.path)),
  );
}

/** The user's choices about how files are read, kept across sessions. A file's own replace its folder's. */
export class Choices {
  private readonly changes = new vscode.EventEmitter<(file: vscode.Uri) => boolean>();
  /** Gives a test for the files that a change concerns. */
  readonly onDidChange = this.changes.event;

  constructor(private readonly storage: vscode.Memento) {}

  ofFile(uri: vscode.Uri): Reading | undefined {
    return this.all()[workingFileOf(uri).toString()];
  }

  ofFolder(uri: vscode.Uri): Reading | undefined {
    const all = this.all();
    return folderKeysOf(workingFileOf(uri))
      .map((key) => all[key])
      .find(Boolean);
  }

  /** An empty reading gives every choice back to detection. */
  async set(uri: vscode.Uri, reading: Reading, scope: "file" | "folder"): Promise<void> {
    const file = workingFileOf(uri);
    const key = scope === "file" ? file.toString() : folderKeysOf(file)[0];
    const all = this.all();
    delete all[file.toString()];
    delete all[key];
    // An empty one is kept only to override a folder above it.
    const overrides = folderKeysOf(file).some((above) => above in all);
    if (overrides || Object.values(reading).some((value) => value !== undefined)) all[key] = reading;
    await this.storage.update(STORAGE_KEY, all);
    this.changes.fire((other) =>
      [workingFileOf(other).toString(), ...folderKeysOf(workingFileOf(other))].includes(key),
    );
  }

  private all(): Record<string, Reading> {
    const stored = v.safeParse(storedSchema, this.storage.get(STORAGE_KEY));
    return stored.success ? stored.output : {};
  }
}
