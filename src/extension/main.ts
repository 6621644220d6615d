import type * as vscode from "vscode";
import { registerCommands } from "./commands";
import { registerGeometry } from "./commands/geometry";
import { registerDataSets } from "./datasets";
import { Editors } from "./editor/editors";
import { registerEditors } from "./editor/provider";
import { registerEvaluate } from "./evaluate/command";
import { Choices } from "./layers/interpretations";
import { log } from "./log";
import { registerReports } from "./report";

export function activate(context: vscode.ExtensionContext): void {
  const editors = new Editors();
  const choices = new Choices(context.globalState);
  context.subscriptions.push(
    log,
    editors,
    ...registerEditors(context, editors, choices),
    ...registerCommands(editors),
    ...registerDataSets(context.globalStorageUri, editors, choices),
    ...registerGeometry(editors, choices),
    registerEvaluate(choices),
    registerReports(editors, choices),
  );
}
