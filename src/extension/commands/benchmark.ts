import * as vscode from "vscode";
import { withProgress } from "../progress";
import { withSolverPanel } from "../solving/panel";

export async function benchmark(): Promise<void> {
  const content = await withSolverPanel("Edgewise Benchmark", ({ page }) =>
    withProgress("Timing the engines", (hooks) => page.call("benchmark", null, hooks)),
  );
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: "markdown", content }),
  );
}
