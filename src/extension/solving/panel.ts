import * as vscode from "vscode";
import { layerHandlers } from "../layers/handlers";
import { PageConnection } from "../page/connection";
import { bootPage } from "../page/html";
import { PageSolver } from "./page-solver";

/** A tab that does nothing but solve. Only a webview reaches the GPU, and only one that has been shown runs. */
export class SolverPanel implements vscode.Disposable {
  readonly page: PageConnection<"ready" | "describe" | "pixels">;
  readonly solver: PageSolver;
  private readonly panel: vscode.WebviewPanel;

  constructor(title: string) {
    const where = { viewColumn: vscode.ViewColumn.Active, preserveFocus: true };
    this.panel = vscode.window.createWebviewPanel("edgewise.solver", title, where, {
      retainContextWhenHidden: true,
    });
    this.page = new PageConnection(this.panel.webview, {
      ready: () => ({}),
      ...layerHandlers(() => this.solver.lent),
    });
    this.solver = new PageSolver(this.page);
    this.panel.onDidDispose(() => this.page.dispose());
    bootPage(this.panel.webview, { script: "solver-page.js" });
  }

  dispose(): void {
    this.panel.dispose();
  }
}

/** Closing the tab cancels: `page.closed` aborts, and every solve rejects with a CancelledError. */
export async function withSolverPanel<Result>(
  title: string,
  work: (panel: SolverPanel) => Promise<Result>,
): Promise<Result> {
  const panel = new SolverPanel(title);
  try {
    return await work(panel);
  } finally {
    panel.dispose();
  }
}
