// Goes to the next or previous file of a folder, with the same view.
import * as vscode from "vscode";
import { EdgewiseError } from "../../model/errors";
import { fileTypeOf } from "../../model/file-types";
import { extensionOf } from "../../model/paths";
import type { View } from "../../protocol/state";
import { filesIn } from "../files/storage";
import { isFromGit, nameOf, parentOf, sameUri } from "../files/uris";
import type { DepthDocument } from "./document";
import type { DepthEditor } from "./editor";
import { contentsOf } from "./offers";
import { viewTypeOf } from "./view-types";

type Open = (uri: vscode.Uri, options: vscode.TextDocumentShowOptions, view?: View) => Promise<DepthEditor>;

/** Tells a photograph from a map of the same format. Undefined for a file that cannot be read. */
async function sortOf(
  { layers, interpretations }: DepthDocument,
  uri: vscode.Uri,
): Promise<string | undefined> {
  if (!fileTypeOf(uri.path)?.holds.includes("picture")) return undefined;
  // Without a folder's choices, which would make a map of any grey picture.
  const source = layers.borrow({ address: uri, interpretation: interpretations.choices.ofFile(uri) });
  return source
    .decode()
    .then(
      (decoded) => contentsOf(decoded).join(),
      () => undefined,
    )
    .finally(() => source.release());
}

/** The file of the same sort that lies `by` places on. It wraps around, and stops at a damaged file too. */
async function fileAt(document: DepthDocument, uri: vscode.Uri, by: number): Promise<vscode.Uri> {
  const extension = extensionOf(uri.path);
  const files = (await filesIn(parentOf(uri))).filter(
    (file) =>
      sameUri(file, uri) || (extensionOf(file.path) === extension && viewTypeOf(file) === viewTypeOf(uri)),
  );
  const wanted = await sortOf(document, uri);
  const next = async (from: number): Promise<number> => {
    for (let passed = 1; passed < files.length; passed++) {
      const index = (from + Math.sign(by) * passed + files.length) % files.length;
      if (!wanted || wanted === ((await sortOf(document, files[index])) ?? wanted)) return index;
    }
    throw new EdgewiseError(`${nameOf(uri)} is the only ${extension} file of its sort in its folder.`);
  };
  let index = files.findIndex((file) => sameUri(file, uri));
  for (let left = Math.abs(by); left > 0; left--) index = await next(index);
  return files[index];
}

/** Steps that are asked for while a file loads are added up, so that no key is lost. */
export class Stepper {
  private waiting = 0;
  private isStepping = false;
  private readonly steppedTo = new WeakSet<DepthEditor>();

  constructor(private readonly open: Open) {}

  /** `start` gives the editor to step from, and is not needed while a step is under way. */
  async step(start: () => DepthEditor, by: 1 | -1): Promise<void> {
    this.waiting += by;
    if (this.isStepping) return;
    try {
      let editor = start();
      await this.setStepping(true);
      while (this.waiting !== 0) editor = await this.move(editor);
      if (!editor.page.closed.aborted && editor.panel.active) editor.panel.reveal();
    } finally {
      this.waiting = 0;
      await this.setStepping(false);
    }
  }

  /** While this is set, package.json binds W and S, for which there is no page yet. */
  private async setStepping(isStepping: boolean): Promise<void> {
    this.isStepping = isStepping;
    await vscode.commands.executeCommand("setContext", "edgewise.stepping", isStepping);
  }

  private async move(from: DepthEditor): Promise<DepthEditor> {
    const { document, panel } = from;
    if (from.partner || isFromGit(document.uri))
      throw new EdgewiseError(
        "A version from Git has no next file. Open the file itself to step through its folder.",
      );
    const by = this.waiting;
    this.waiting = 0;
    const next = await fileAt(document, from.frames.shownFile, by);
    const { view } = from;
    // A page that is loading would swallow the keys.
    const editor = await this.open(
      next,
      { viewColumn: panel.viewColumn, preview: true, preserveFocus: true },
      view,
    );
    // A preview tab is replaced by the next. Where those are turned off, each step would leave a tab behind.
    const hasPreviews = vscode.workspace.getConfiguration("workbench.editor").get("enablePreview");
    if (!hasPreviews && editor !== from && this.steppedTo.has(from) && !document.history.shown)
      panel.dispose();
    this.steppedTo.add(editor);
    // One that was open already has a view of its own.
    if (view && editor.view !== view) await editor.page.call("setView", { view: (editor.view = view) });
    await editor.publish();
    return editor;
  }
}
