import * as vscode from "vscode";
import { EdgewiseError } from "../../core/errors";
import type { View } from "../../protocol/state";
import { isFromGit, labelOf, sameUri } from "../files/uris";
import { linkDiffs, showsDiff } from "./diff";
import type { DepthDocument } from "./document";
import { DepthEditor } from "./editor";
import { viewTypeOf } from "./view-types";

/** VS Code may answer the command to open a file before it has asked for the editor. */
const OPENING_MS = 30_000;

/** The open editors. */
export class Editors implements vscode.Disposable {
  /** Oldest first. */
  private all: readonly DepthEditor[] = [];
  private readonly additions = new vscode.EventEmitter<DepthEditor>();
  private readonly handedViews = new Map<string, View | undefined>();
  private readonly tabs = vscode.window.tabGroups.onDidChangeTabs(() => linkDiffs(this.all));

  /** Neither side of a diff counts as active until it is clicked. The one in the working tree stands in. */
  get active(): DepthEditor | undefined {
    const group = vscode.window.tabGroups.activeTabGroup;
    const sides = this.all.filter(
      ({ panel }) => showsDiff(group) && panel.visible && panel.viewColumn === group.viewColumn,
    );
    return (
      sides.find(({ document }) => !isFromGit(document.uri)) ??
      sides.at(0) ??
      this.all.find(({ panel }) => panel.active)
    );
  }

  of(document: DepthDocument): DepthEditor[] {
    return this.all.filter((editor) => editor.document === document);
  }

  add(document: DepthDocument, panel: vscode.WebviewPanel): void {
    const editor = new DepthEditor(document, panel, this);
    editor.view = this.handedViews.get(document.uri.toString());
    this.all = [...this.all, editor];
    panel.onDidChangeViewState(() => linkDiffs(this.all));
    panel.onDidDispose(() => {
      this.all = this.all.filter((other) => other !== editor);
      editor.dispose();
      linkDiffs(this.all);
    });
    linkDiffs(this.all);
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

  dispose(): void {
    this.tabs.dispose();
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
}
