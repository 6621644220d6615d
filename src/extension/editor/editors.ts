import * as vscode from "vscode";
import { CancelledError, EdgewiseError } from "../../model/errors";
import type { View } from "../../protocol/state";
import { isFromGit, labelOf, sameUri } from "../files/uris";
import type { DepthDocument } from "./document";
import { DepthEditor, unlink } from "./editor";
import { Stepper } from "./stepping";
import { viewTypeOf } from "./view-types";

/** VS Code may answer the command to open a file before it has asked for the editor. */
const OPENING_MS = 30_000;

/** The tab of a diff between custom editors is of no kind that the API names. */
function showsDiff({ activeTab }: vscode.TabGroup): boolean {
  return activeTab !== undefined && activeTab.input === undefined;
}

/**
 * VS Code does not tell the two webviews of a diff about each other, so they are known by being
 * visible together in one group. While tabs change, a third may seem to be; the next call mends that.
 */
function linkDiffs(editors: readonly DepthEditor[]): void {
  for (const { viewColumn } of vscode.window.tabGroups.all.filter(showsDiff)) {
    const sides = editors.filter(({ panel }) => panel.visible && panel.viewColumn === viewColumn);
    const [a, b] = sides;
    if (sides.length !== 2 || a.document === b.document || a.partner === b) continue;
    sides.forEach(unlink);
    [a.partner, b.partner] = [b, a];
    for (const side of sides) void side.publish();
  }
}

/** The open editors. */
export class Editors implements vscode.Disposable {
  readonly stepper = new Stepper((...given) => this.open(...given));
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

  get documents(): DepthDocument[] {
    return [...new Set(this.all.map(({ document }) => document))];
  }

  /** The one that is best placed to solve. A document has an editor for as long as VS Code can ask to save it. */
  of(document: DepthDocument): DepthEditor {
    const own = this.all.filter((editor) => editor.document === document);
    const editor = own.find(({ panel }) => panel.active) ?? own.find(({ page }) => page.isReady) ?? own.at(0);
    if (!editor) throw new CancelledError();
    return editor;
  }

  /** The editor shows nothing, and is given to no command, until the document is `restored`. */
  add(document: DepthDocument, panel: vscode.WebviewPanel, restored: Promise<void>): void {
    const step = (by: 1 | -1): Promise<void> => this.stepper.step(() => editor, by);
    const editor: DepthEditor = new DepthEditor(
      document,
      panel,
      { step, onShownFrame: () => this.onShownFrame(editor) },
      restored,
    );
    editor.view = this.handedViews.get(document.uri.toString());
    this.all = [...this.all, editor];
    panel.onDidChangeViewState(() => linkDiffs(this.all));
    panel.onDidDispose(() => {
      this.all = this.all.filter((other) => other !== editor);
      editor.dispose();
      linkDiffs(this.all);
    });
    linkDiffs(this.all);
    void restored.finally(() => this.additions.fire(editor));
  }

  /** Work belongs to a file, so the frame that an editor's timeline shows is opened before anything is done to it. */
  onShownFrame(editor: DepthEditor): Promise<DepthEditor> {
    const { frames, panel, view } = editor;
    if (frames.shown === frames.own) return Promise.resolve(editor);
    return this.open(frames.shownFile, { viewColumn: panel.viewColumn }, view);
  }

  /** What is saved must be what is seen, so each of the document's timelines goes back to its file. */
  showWorkOf(document: DepthDocument): void {
    for (const editor of this.all) if (editor.document === document) editor.showOwnFrame();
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
      editor.showOwnFrame();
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
