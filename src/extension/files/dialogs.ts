import * as vscode from "vscode";
import { CancelledError } from "../../core/errors";
import { nameOf, parentOf, workingFileOf } from "./uris";

/** The answer to a question. Dismissing one cancels whatever asked it. */
export async function answered<Answer>(question: Thenable<Answer | undefined>): Promise<Answer> {
  const answer = await question;
  if (answer === undefined) throw new CancelledError();
  return answer;
}

export async function browse(
  title: string,
  near?: vscode.Uri,
  filters?: vscode.OpenDialogOptions["filters"],
): Promise<vscode.Uri> {
  const defaultUri = near && parentOf(workingFileOf(near));
  const [uri] = await answered(vscode.window.showOpenDialog({ title, defaultUri, filters }));
  return uri;
}

export function askDestination(title: string, defaultUri: vscode.Uri): Promise<vscode.Uri> {
  return answered(vscode.window.showSaveDialog({ title, defaultUri }));
}

export async function confirmReplacing(uri: vscode.Uri, detail: string): Promise<void> {
  await answered(
    vscode.window.showWarningMessage(`Replace ${nameOf(uri)}?`, { modal: true, detail }, "Replace"),
  );
}
