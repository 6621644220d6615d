// Shows the arrays of a paused Python program, and keeps them up to date.
import * as vscode from "vscode";
import { EdgewiseError } from "../../model/errors";
import { activeEditor, register } from "../commands/target";
import type { Editors } from "../editor/editors";
import { answered, withoutIcons } from "../files/dialogs";
import { statIfAny } from "../files/storage";
import { DEBUG_SCHEME, nameOf } from "../files/uris";
import { keyOf } from "../layers/layer-set";
import { reportError } from "../log";
import { addVersion } from "../versions";
import type { Subject } from "./probe";
import { pausedFrame, previousOf, Variables } from "./variables";

/** A row of the Variables or the Watch view. Only an expression that the user typed to watch has no container. */
interface Row {
  readonly variable?: { readonly name: string; readonly evaluateName?: string };
  readonly container?: unknown;
}

/** A view passes its row, and a key binding may pass an expression. */
async function subjectOf(argument: unknown): Promise<Subject> {
  if (typeof argument === "string") return { text: argument.trim(), isName: false };
  const { variable, container } = (argument ?? {}) as Row;
  if (variable) return { text: variable.evaluateName ?? variable.name, isName: container !== undefined };
  const { document, selection } = vscode.window.activeTextEditor ?? {};
  const range = selection?.isEmpty ? document?.getWordRangeAtPosition(selection.active) : selection;
  const prompt = "An expression that gives a NumPy array, a torch tensor or a PIL image";
  const box = {
    title: "View in Edgewise",
    prompt,
    value: range && document?.getText(range),
    ignoreFocusOut: true,
  };
  return subjectOf(await answered(vscode.window.showInputBox(box)));
}

async function view(editors: Editors, variables: Variables, argument: unknown): Promise<void> {
  if (!vscode.workspace.isTrusted)
    throw new EdgewiseError(
      "Viewing a program's arrays is off in Restricted Mode. Trust the workspace first.",
    );
  if (!pausedFrame()) throw new EdgewiseError("No Python program is paused. Stop one at a breakpoint first.");
  const subject = await subjectOf(argument);
  const progress = { location: vscode.ProgressLocation.Window, title: "Fetching the array" };
  const uri = await vscode.window.withProgress(progress, () => variables.add(subject));
  // Beside the code, which each step brings to the front.
  const other = editors.documents.find((document) => document.uri.scheme === DEBUG_SCHEME);
  await editors.open(uri, {
    viewColumn: (other && editors.of(other).panel.viewColumn) ?? vscode.ViewColumn.Beside,
  });
}

async function compareWithPrevious(editors: Editors): Promise<void> {
  const editor = activeEditor(editors);
  const { uri } = editor.document;
  if (uri.scheme !== DEBUG_SCHEME || !(await statIfAny(previousOf(uri))))
    throw new EdgewiseError(
      `${nameOf(uri)} has no previous value. Step through the program until it changes.`,
    );
  await editor.compare({ a: await addVersion(editor.document, previousOf(uri)), b: keyOf(uri) });
}

export function registerDebugger(editors: Editors): vscode.Disposable[] {
  const variables = new Variables();
  const stale = vscode.window.createStatusBarItem();
  const follow = async (): Promise<void> => {
    // While the program runs, the last values stay.
    if (!pausedFrame() && vscode.debug.activeDebugSession) return;
    const faults = await variables.follow(editors.documents.flatMap(({ uri, files }) => [uri, ...files]));
    stale.text = "$(warning) Edgewise shows an old value";
    stale.tooltip = withoutIcons(faults.join("\n"));
    if (faults.length > 0) stale.show();
    else stale.hide();
  };
  return [
    stale,
    vscode.workspace.registerFileSystemProvider(DEBUG_SCHEME, variables, {
      isCaseSensitive: true,
      isReadonly: true,
    }),
    vscode.debug.onDidChangeActiveStackItem(() => follow().catch(reportError)),
    vscode.debug.onDidChangeActiveDebugSession(() => follow().catch(reportError)),
    register("edgewise.viewVariable", (argument) => view(editors, variables, argument)),
    register("edgewise.comparePrevious", () => compareWithPrevious(editors)),
  ];
}
