import * as vscode from "vscode";
import type { Editors } from "../editor/editors";
import { ReportEditor } from "./editor";

export const REPORT_VIEW = "edgewise.report";

/** Shows the edgewise-report.json of a batch, whether the editor or the command line wrote it. */
export function registerReports(editors: Editors): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor({ uri }, panel) {
      const editor = new ReportEditor(uri, panel.webview, editors);
      panel.onDidDispose(() => editor.dispose());
    },
  };
  // Retained, so that the order and the scroll position are still there on the way back from a comparison.
  return vscode.window.registerCustomEditorProvider(REPORT_VIEW, provider, {
    webviewOptions: { retainContextWhenHidden: true, enableFindWidget: true },
  });
}
