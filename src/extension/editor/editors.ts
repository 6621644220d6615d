import * as vscode from "vscode";
import { EdgewiseError } from "../../core/errors";
import type { View } from "../../protocol/state";
import { labelOf, sameUri } from "../files/uris";
import { linkDiffs } from "./diff";
import type { DepthDocument } from "./document";
import { DepthEditor } from "./editor";
import { viewTypeOf } from "./view-types";

/** VS Code may answer the command to open a file before it has asked for the editor. */
const OPENING_MS = 30_000;

/** The open editors. */
export class Editors {
  /** Oldest first. */
  private all: readonly DepthEditor[] = [];
  private readonly additions = new vscode.EventEmitter<DepthEditor>();
  private readonly handedViews = new Map<string, View | undefined>();

  /** Neither side of a diff counts as active; there it is the new side. */
  get active(): DepthEditor | undefined {
    const { activeTabGroup } = vscode.window.tabGroups;
    return (
      this.all.find(({ panel }) => panel.active) ??
      this.all.find(
        ({ panel, partner }) => partner?.side === "new" && panel.visible && !activeTabGroup.activeTab?.input,
      )
    );
  }

  of(document: DepthDocument): DepthEditor[] {
    return this.all.filter((editor) => editor.document === document);
  }

  add(document: DepthDocument, panel: vscode.WebviewPanel): void {
    const editor = new DepthEditor(document, panel, this);
    editor.view = this.handedViews.get(document.uri.toString());
    this.all = [...this.all, editor];
    panel.onDidChangeViewState(() => this.update());
    panel.onDidDispose(() => {
      this.all = this.all.filter((other) => other !== editor);
      editor.dispose();
      this.update();
    });
    this.update();
    this.additions.fire(editor);
  }

  /** Shows a file in an editor of its own. A new one starts with `view`. */
  async open(
    uri: vscode.Uri,
    options: vscode.TextDocumentShowOptions = {},
    view?: View,
  ): Promise<DepthEditor> {
    const showing = this.all.filter(({ document, partner }) => sameUri(document.uri, uri) && !partner);
    const known = showing.find(({ panel }) => panel.active) ?? showing[0];
    const viewColumn = options.viewColumn ?? known?.panel.viewColumn;
    const isKnown = known !== undefined && viewColumn === known.panel.viewColumn;
    const next = isKnown ? undefined : this.nextEditorOf(uri);
    this.handedViews.set(uri.toString(), view);
    try {
      await vscode.commands.executeCommand("vscode.openWith", uri, viewTypeOf(uri), {
        preview: false,
        ...options,
        viewColumn,
      });
      const editor = isKnown ? known : await next;
      if (!editor) throw new EdgewiseError(`${labelOf(uri)}: VS Code did not open the editor. Try again.`);
      return editor;
    } finally {
      this.handedViews.delete(uri.toString());
    }
  }

  private nextEditorOf(uri: vscode.Uri): Promise<DepthEditor | undefined> {
    return new Promise((resolve) => {
      const settle = (editor?: DepthEditor): void => {
        clearTimeout(timer);
        listener.dispose();
        resolve(editor);
      };
      const timer = setTimeout(settle, OPENING_MS);
      const listener = this.additions.event((editor) => sameUri(editor.document.uri, uri) && settle(editor));
    });
  }

  private update(): void {
    linkDiffs(this.all);
  }
}
