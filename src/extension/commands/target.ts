// How a command is registered, and which file it acts on.
import * as vscode from "vscode";
import { isRasterName } from "../../datasets/names";
import { EdgewiseError } from "../../model/errors";
import type { DepthEditor } from "../editor/editor";
import type { Editors } from "../editor/editors";
import { browse } from "../files/dialogs";
import { reportError } from "../log";

/** A command whose failures reach the user and the log in our own words. Any extension can call it with anything. */
export function register(id: string, run: (...args: unknown[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: unknown[]) => {
    try {
      await run(...args);
    } catch (error) {
      reportError(error);
    }
  });
}

/** The Explorer and the editor's title pass a Uri; Source Control passes a resource that has one. */
export function uriIn(argument: unknown): vscode.Uri | undefined {
  if (argument instanceof vscode.Uri) return argument;
  const { resourceUri } = (argument ?? {}) as { resourceUri?: unknown };
  return resourceUri instanceof vscode.Uri ? resourceUri : undefined;
}

/** The file in the active tab, whichever editor shows it. */
export function activeFile(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  return input instanceof vscode.TabInputCustom || input instanceof vscode.TabInputText
    ? input.uri
    : undefined;
}

/**
 * The editor of the file that a command was given, of the active file, or of one that is asked for.
 * A preview tab is kept, since the next click in the Explorer would close it and end the command.
 */
export async function targetEditor(
  editors: Editors,
  argument: unknown,
  question: string,
): Promise<DepthEditor> {
  const [shown, { active }] = [activeFile(), editors];
  const known = uriIn(argument) ?? (active && (await editors.onShownFrame(active)).document.uri);
  return editors.open(known ?? (shown && isRasterName(shown.path) ? shown : await browse(question)));
}

/** A button in a tab's title bar names the tab's file, and means the frame on screen. Only it names a group too. */
export function targetOfButton({ active }: Editors, target: unknown, context: unknown): unknown {
  const isButton = typeof context === "object" && context !== null && "groupId" in context;
  return isButton && String(target) === String(active?.document.uri) ? undefined : target;
}

export function activeEditor({ active }: Editors): DepthEditor {
  if (!active) throw new EdgewiseError("No Edgewise editor is active. Open a depth map first.");
  return active;
}
