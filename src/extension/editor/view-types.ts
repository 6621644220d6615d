import type * as vscode from "vscode";

/** Priority goes by view type, so there are two: one opens by default, and the other only when asked. */
export const DEPTH_VIEW = "edgewise.depth";
export const GENERAL_VIEW = "edgewise.image";

const DEPTH_ONLY = /\.(pfm|dpt|flo|geometric\.bin|photometric\.bin)$/i;

export function viewTypeOf({ path }: vscode.Uri): string {
  return DEPTH_ONLY.test(path) ? DEPTH_VIEW : GENERAL_VIEW;
}
