import type * as vscode from "vscode";
import { extensionOf, stemOf } from "../../core/paths";
import { recipePathOf, resultPathOf } from "../../core/recipes/recipe";
import type { TaskDeclaration } from "../../core/tasks/declaration";
import type { Origin } from "../../formats";
import { withCodec } from "../codec/client";
import { statIfAny } from "../files/read";
import { siblingOf } from "../files/uris";

/** The extension, with its dot, that suits a task's result for this first input. */
export function resultExtension(task: TaskDeclaration, like: Origin): Promise<string> {
  return withCodec((codec) => codec.call("resultExtension", { like, content: task.output }));
}

async function isTaken(uri: vscode.Uri): Promise<boolean> {
  const stats = await Promise.all([uri, uri.with({ path: recipePathOf(uri.path) })].map(statIfAny));
  return stats.some(Boolean);
}

/** `disp0.refined.pfm` beside the input, or `disp0.refined-2.pfm`, so that an earlier result is kept. */
export async function freeOutputFor(
  task: TaskDeclaration,
  input: vscode.Uri,
  like: Origin,
): Promise<vscode.Uri> {
  const path = resultPathOf(input.path, task, await resultExtension(task, like));
  let output = input.with({ path });
  for (let number = 2; await isTaken(output); number++)
    output = siblingOf(input, `${stemOf(path)}-${number}${extensionOf(path)}`);
  return output;
}
