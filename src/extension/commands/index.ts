import type * as vscode from "vscode";
import { TASKS } from "../../tasks/list";
import { registerDebugger } from "../debug";
import type { Editors } from "../editor/editors";
import { log } from "../log";
import { changeEncoding } from "./change-encoding";
import { compareWith, compareWithHead } from "./compare";
import { benchmark, chooseEngine } from "./engine";
import { register, activeEditor, targetEditor, targetOfButton } from "./target";
import { runTask, saveConfidence, saveResultAs, openRecipe } from "./tasks";

export function registerCommands(editors: Editors): vscode.Disposable[] {
  const inPage = (action: "exportPng" | "exportPly" | "help") => () =>
    activeEditor(editors).page.call("perform", { action });
  return [
    ...TASKS.map((task) => register(`edgewise.${task.name}`, (target) => runTask(editors, task, target))),
    ...registerDebugger(editors),
    register("edgewise.open", (target) => targetEditor(editors, target, "Open in Edgewise")),
    register("edgewise.runRecipe", (target) => openRecipe(editors, target)),
    register("edgewise.compareWith", (target, selection) =>
      compareWith(editors, targetOfButton(editors, target, selection), selection),
    ),
    register("edgewise.compareWithHead", (target, context) =>
      compareWithHead(editors, targetOfButton(editors, target, context)),
    ),
    register("edgewise.changeEncoding", async (target) =>
      changeEncoding(await targetEditor(editors, target, "Change the Encoding of Which File?")),
    ),
    register("edgewise.saveAs", () => saveResultAs(activeEditor(editors))),
    register("edgewise.saveConfidence", () => saveConfidence(activeEditor(editors))),
    register("edgewise.nextFile", () => editors.stepper.step(() => activeEditor(editors), 1)),
    register("edgewise.previousFile", () => editors.stepper.step(() => activeEditor(editors), -1)),
    register("edgewise.exportPng", inPage("exportPng")),
    register("edgewise.exportPly", inPage("exportPly")),
    register("edgewise.showKeys", inPage("help")),
    register("edgewise.chooseEngine", chooseEngine),
    register("edgewise.benchmark", benchmark),
    register("edgewise.showLog", () => log.show()),
  ];
}
