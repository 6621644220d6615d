import * as vscode from "vscode";
import { EdgewiseError } from "../../core/errors";
import { extensionOf } from "../../core/paths";
import { filesIn } from "../files/read";
import { isFromGit, nameOf, parentOf, sameUri } from "../files/uris";
import type { DepthEditor } from "./editor";
import type { Editors } from "./editors";
import { viewTypeOf } from "./view-types";

const steppedTo = new WeakSet<DepthEditor>();

/** Opens the next or previous file of the same kind in the folder, with the same view. It wraps around. */
export async function step(editors: Editors, from: DepthEditor, by: 1 | -1): Promise<void> {
  const { document, panel, view } = from;
  const { uri } = document;
  if (from.partner || isFromGit(uri))
    throw new EdgewiseError(
      "A version from Git has no next file. Open the file itself to step through its folder.",
    );
  const extension = extensionOf(uri.path);
  const files = (await filesIn(parentOf(uri))).filter(
    (file) => extensionOf(file.path) === extension && viewTypeOf(file) === viewTypeOf(uri),
  );
  const index = files.findIndex((file) => sameUri(file, uri));
  const next = files.at((index + by) % files.length);
  if (!next || sameUri(next, uri))
    throw new EdgewiseError(`${nameOf(uri)} is the only ${extension} file in its folder.`);

  const editor = await editors.open(next, { viewColumn: panel.viewColumn, preview: true }, view);
  // A preview tab is replaced by the next. Where those are turned off, each step would leave a tab behind.
  const hasPreviews = vscode.workspace.getConfiguration("workbench.editor").get("enablePreview");
  if (!hasPreviews && steppedTo.has(from) && !document.history.shown) panel.dispose();
  steppedTo.add(editor);
  // One that was open already has a view of its own.
  if (view && editor.view !== view) await editor.page.call("setView", { view: (editor.view = view) });
}
