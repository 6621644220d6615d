import * as vscode from "vscode";
import { messageOf } from "../../core/errors";
import type { TaskDeclaration } from "../../core/tasks/declaration";
import type { Editors } from "../editor/editors";
import { runWork } from "../editor/run";
import { setUp } from "../editor/set-up";
import { answered, askDestination } from "../files/dialogs";
import { nameOf } from "../files/uris";
import { checkDestination } from "../files/write";
import { inputUris, type Work } from "../solving/work";
import { targetEditor } from "./target";

/** Data sets often lie in read-only folders. */
async function withWritableOutput(work: Work): Promise<Work> {
  try {
    await checkDestination(work.output, { inputs: inputUris(work), root: work.root });
    return work;
  } catch (error) {
    const question = `${nameOf(work.output)} cannot be written beside its input.`;
    await answered(
      vscode.window.showWarningMessage(
        question,
        { modal: true, detail: messageOf(error) },
        "Save Elsewhere…",
      ),
    );
    return { ...work, output: await askDestination("Save the Result", work.output), root: undefined };
  }
}

export async function runTask(editors: Editors, task: TaskDeclaration, target: unknown): Promise<void> {
  const editor = await targetEditor(editors, target, `${task.title}: ${task.inputs[0].label}`);
  const work = await setUp(task, editor.document);
  await runWork(editor, await withWritableOutput(work));
}
