import type { EncodingName } from "../depth/encodings";
import type { Interpretation } from "../depth/interpretation";
import type { Meaning } from "../depth/meaning";
import { isFloat, type FileDescription } from "../depth/stored";
import { childPath, folderOf, stemOf } from "../paths";
import type { Stroke } from "../solving";
import type { ParameterValues, Preset, TaskDeclaration } from "../tasks/declaration";

export const RECIPE_ENDING = ".edgewise.json";

export interface RecipeInput {
  readonly path: string;
  readonly interpretation?: Interpretation;
}

/** What carries over from one scene to another. */
export interface Settings {
  readonly task: string;
  readonly preset: Preset;
  readonly parameters: ParameterValues;
}

/** All that decides a result. Its paths are absolute here, and relative in the file. */
export interface Recipe extends Settings {
  /** By input name. */
  readonly inputs: Readonly<Record<string, RecipeInput>>;
  readonly strokes?: readonly Stroke[];
  readonly output: string;
  readonly outputEncoding?: EncodingName;
  readonly confidenceOutput?: string;
}

/** `disp0.refined.pfm` has the recipe `disp0.refined.pfm.edgewise.json`. */
export function recipePathOf(output: string): string {
  return output + RECIPE_ENDING;
}

/** `disp0.pfm` gives `disp0.refined.pfm`. The extension has its dot. */
export function resultPathOf(input: string, task: TaskDeclaration, extension: string): string {
  return childPath(folderOf(input), `${stemOf(input)}.${task.suffix}${extension}`);
}

/** Adds what was detected from the file's path, so that a recipe still holds when its folder is moved. */
export function pinInterpretation(
  asked: Interpretation | undefined,
  { file, meaning }: { readonly file: FileDescription; readonly meaning?: Meaning },
): Interpretation | undefined {
  if (!meaning) return asked;
  return {
    ...asked,
    encoding: isFloat(file.sampleType) ? asked?.encoding : meaning.encoding,
    kind: meaning.kind,
    inPixels: meaning.kind === "disparity" ? meaning.inPixels : undefined,
  };
}
