import * as vscode from "vscode";
import type { PageState } from "../../protocol/state";
import type { DepthEditor } from "./editor";

/** The tab of a diff between custom editors is of no kind that the API names. */
export function showsDiff({ activeTab }: vscode.TabGroup): boolean {
  return activeTab !== undefined && activeTab.input === undefined;
}

export function unlink(editor: DepthEditor): void {
  const { partner } = editor;
  if (!partner) return;
  editor.partner = partner.partner = undefined;
  void partner.publish();
}

/**
 * VS Code does not tell the two webviews of a diff about each other, so they are known by being
 * visible together in one group. While tabs change, a third may seem to be; the next call mends that.
 */
export function linkDiffs(editors: readonly DepthEditor[]): void {
  for (const { viewColumn } of vscode.window.tabGroups.all.filter(showsDiff)) {
    const sides = editors.filter(({ panel }) => panel.visible && panel.viewColumn === viewColumn);
    const [a, b] = sides;
    if (sides.length !== 2 || a.document === b.document || a.partner === b) continue;
    sides.forEach(unlink);
    [a.partner, b.partner] = [b, a];
    for (const side of sides) void side.publish();
  }
}

/** One range that holds the usual values of both sides. */
export async function sharedRange(sides: readonly DepthEditor[]): Promise<PageState["diff"]> {
  const reads = await Promise.allSettled(sides.map(async ({ document }) => document.arrange().own.decode()));
  const ranges = reads.flatMap((read) => (read.status === "fulfilled" && read.value.info.statistics) || []);
  if (ranges.length === 0) return undefined;
  return {
    low: Math.min(...ranges.map(({ low }) => low)),
    high: Math.max(...ranges.map(({ high }) => high)),
  };
}
