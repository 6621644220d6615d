import type * as vscode from "vscode";
import { stemOf } from "../../core/paths";
import { askDestination } from "../files/dialogs";
import { nameOf, siblingOf, workingFileOf } from "../files/uris";
import { writeFiles } from "../files/write";
import { announce } from "../log";
import type { DepthDocument } from "./document";

/** A view's picture gets a name of its own, so that it is not offered in place of a PNG depth map. */
const ENDINGS = { png: "preview.png", ply: "ply" };

/** The files that the document shows or takes. Nothing that it writes may replace one. */
export function filesOf(document: DepthDocument): vscode.Uri[] {
  return document.layers.inUse.map(({ spec }) => spec.uri);
}

export async function exportBytes(
  document: DepthDocument,
  format: "png" | "ply",
  content: Uint8Array,
): Promise<void> {
  const file = workingFileOf(document.uri);
  const suggestion = siblingOf(file, `${stemOf(file.path)}.${ENDINGS[format]}`);
  const uri = await askDestination(`Export ${format.toUpperCase()}`, suggestion);
  await writeFiles([{ uri, content }], { inputs: filesOf(document) });
  announce(`Wrote ${nameOf(uri)}`);
}
