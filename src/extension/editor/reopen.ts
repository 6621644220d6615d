import * as vscode from "vscode";
import { sameUri } from "../files/uris";
import { reportError } from "../log";
import type { Editors } from "./editors";
import { GENERAL_VIEW, viewTypeOf } from "./view-types";

const PATIENCE_MS = 30_000;

async function replace(tab: vscode.Tab, uri: vscode.Uri, editors: Editors): Promise<void> {
  await editors.open(uri, { viewColumn: tab.group.viewColumn });
  if (tab.group.tabs.includes(tab) && !tab.isDirty) await vscode.window.tabGroups.close(tab);
}

/** After Save As, VS Code shows the new file in its default editor, which for a general format is not ours. */
export function reopenWhenShown(uri: vscode.Uri, editors: Editors): void {
  if (viewTypeOf(uri) !== GENERAL_VIEW) return;
  const listener = vscode.window.tabGroups.onDidChangeTabs(({ opened }) => {
    for (const tab of opened) {
      const input = (tab.input ?? {}) as Partial<vscode.TabInputCustom>;
      if (!input.uri || !sameUri(input.uri, uri)) continue;
      listener.dispose();
      if (input.viewType !== GENERAL_VIEW) replace(tab, uri, editors).catch(reportError);
    }
  });
  setTimeout(() => void listener.dispose(), PATIENCE_MS).unref();
}
