import type * as vscode from "vscode";
import { CancelledError } from "../../core/errors";
import type { PageState, Pair, View } from "../../protocol/state";
import { layerHandlers } from "../layers/handlers";
import { reportError } from "../log";
import { PageConnection } from "../page/connection";
import { bootPage } from "../page/html";
import { PageSolver } from "../solving/page-solver";
import type { DepthDocument } from "./document";
import type { Editors } from "./editors";
import { editorHandlers } from "./handlers";

/** One webview on a document. A document has several when it is split or is one side of a diff. */
export class DepthEditor implements vscode.Disposable {
  readonly page: PageConnection;
  readonly solver: PageSolver;
  /** As the page last reported it, or as it is to start. */
  view?: View;
  /** The other side, while this is one side of a diff. */
  partner?: { readonly editor: DepthEditor; readonly side: "old" | "new" };

  private readonly listener: vscode.Disposable;
  private publishing: Promise<unknown> = Promise.resolve();
  private published?: string;

  constructor(
    readonly document: DepthDocument,
    readonly panel: vscode.WebviewPanel,
    editors: Editors,
  ) {
    this.page = new PageConnection(panel.webview, {
      ...layerHandlers(() => [...document.layers.inUse, ...this.solver.lent]),
      ...editorHandlers(this, editors),
      ready: () => {
        this.published = undefined;
        void this.publish();
        return { view: this.view ?? this.partner?.editor.view };
      },
    });
    this.solver = new PageSolver(this.page);
    this.listener = document.onDidChange(() => {
      void this.publish();
      void this.partner?.editor.publish();
    });
    bootPage(panel.webview, { script: "viewer.js", style: "viewer.css" });
  }

  /** Brings the page up to date, in order. Settles once it is, and never rejects. */
  publish(): Promise<unknown> {
    return (this.publishing = this.publishing.then(() => this.sendState()).catch(reportError));
  }

  async compare(pair: Pair): Promise<void> {
    await this.publish();
    await this.page.call("compare", pair);
  }

  dispose(): void {
    this.listener.dispose();
    this.page.dispose();
  }

  private async sendState(): Promise<void> {
    if (this.page.closed.aborted) throw new CancelledError();
    const state = { ...(await this.document.state()), diff: await this.diff() };
    const text = JSON.stringify(state);
    if (text === this.published) return;
    this.published = text;
    await this.page.call("setState", state);
  }

  /** One range that holds the usual values of both sides. */
  private async diff(): Promise<PageState["diff"]> {
    if (!this.partner) return undefined;
    const { editor, side } = this.partner;
    const sides = await Promise.allSettled(
      [this, editor].map(async ({ document }) => document.arrange().own.decode()),
    );
    const ranges = sides.flatMap((read) => (read.status === "fulfilled" && read.value.info.statistics) || []);
    if (ranges.length === 0) return undefined;
    return {
      side,
      low: Math.min(...ranges.map(({ low }) => low)),
      high: Math.max(...ranges.map(({ high }) => high)),
    };
  }
}
