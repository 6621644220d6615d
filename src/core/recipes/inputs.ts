import type { InputDeclaration, TaskDeclaration } from "../tasks/declaration";

export function isMapInput({ content }: InputDeclaration): boolean {
  return content === "depth" || content === "flow" || content === "values";
}

/** The input that the choices on how to read are for: the map, or else the first. */
export function mainInputOf(task: TaskDeclaration): InputDeclaration {
  return task.inputs.find(isMapInput) ?? task.inputs[0];
}
