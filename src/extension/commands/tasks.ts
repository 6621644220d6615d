// The commands that run a job.
import * as vscode from "vscode";
import { EdgewiseError } from "../../model/errors";
import { mainInputOf } from "../../model/job";
import { stemOf } from "../../model/paths";
import { RECIPE_ENDING } from "../../model/file-types";
import type { TaskDeclaration } from "../../model/task-declaration";
import { findTask } from "../../tasks/list";
import { checkOutputs } from "../../pipeline/guard";
import { readRecipe, recipeBeside } from "../../pipeline/recipes";
import { runRecipe } from "../../pipeline/run";
import type { DepthEditor } from "../editor/editor";
import type { Editors } from "../editor/editors";
import { saveCopy } from "../editor/provider";
import { setUp } from "../editor/set-up";
import { announceWritten, askDestination, browse } from "../files/dialogs";
import { storage } from "../files/storage";
import { DEBUG_SCHEME, nameOf, siblingOf, sameUri } from "../files/uris";
import { editorCodec } from "../host";
import { withProgress } from "../progress";
import { targetEditor, activeFile, uriIn } from "./target";

export async function runTask(editors: Editors, task: TaskDeclaration, target: unknown): Promise<void> {
  const editor = await targetEditor(editors, target, `${task.title}: ${task.inputs[0].label}`);
  await editor.run(await setUp(task, editor.document));
}

/** Opens the recipe's map, and writes and shows its result there, ready to be tuned further. */
export async function openRecipe(editors: Editors, target: unknown): Promise<void> {
  const shown = activeFile();
  const recipe =
    uriIn(target) ??
    (shown?.path.endsWith(RECIPE_ENDING) ? shown : await browse("Run Recipe", shown, { Recipes: ["json"] }));
  const read = await readRecipe(storage, recipe);
  const work = { ...read, root: vscode.workspace.getWorkspaceFolder(recipe)?.uri ?? read.root };
  // The recipe that is run is left as its author wrote it.
  const writes = sameUri(recipe, recipeBeside(storage, work.output)) ? "results" : "all";
  await checkOutputs({ storage, codec: editorCodec() }, work, { ifExists: "replace", writes });
  const { address } = work.inputs[mainInputOf(findTask(work.task)).name];
  await (await editors.open(address)).run(work, writes);
}

/** Writes the confidence map that the shown result was solved with. */
export async function saveConfidence(editor: DepthEditor): Promise<void> {
  const { document, host } = editor;
  const work = document.history.shown;
  if (!work) throw new EdgewiseError("There is no result yet. Run a task first, such as Refine Depth.");
  editor.showOwnFrame();
  const suggestion = siblingOf(work.output, `${stemOf(work.output.path)}.confidence.pfm`);
  const uri = await askDestination("Save Confidence Map", suggestion);
  const recipe = { ...work, confidenceOutput: uri, root: undefined };
  const { storageNotices } = await withProgress(`Saving ${nameOf(uri)}`, (hooks) =>
    runRecipe(host, recipe, { ...hooks, protect: [document.uri], ifExists: "replace", writes: "confidence" }),
  );
  announceWritten(uri, storageNotices);
}

/** VS Code's own Save As proposes the opened file's name, which a result can never have. */
export async function saveResultAs(editor: DepthEditor): Promise<void> {
  const { history, model, uri } = editor.document;
  // For a debugged program's array, it would also offer only that program's read-only folder.
  if (!history.shown && uri.scheme === DEBUG_SCHEME) {
    const chosen = await askDestination("Save the Array As", uri);
    await withProgress(`Saving ${nameOf(chosen)}`, ({ signal }) => saveCopy(editor, chosen, signal));
    return announceWritten(chosen);
  }
  if (!history.shown) return vscode.commands.executeCommand("workbench.action.files.saveAs");
  editor.showOwnFrame();
  await model.saveAs(await askDestination("Save the Result As", history.shown.output));
}
