import type { FileSystem } from "../files";
import { childPath, folderOf, hasOneSpelling, nameOf } from "../paths";
import type { Recipe } from "./recipe";

async function respell(files: FileSystem, path: string): Promise<string> {
  if (hasOneSpelling(path) || folderOf(path) === path) return path;
  const [folder, wanted] = [await respell(files, folderOf(path)), nameOf(path)];
  const names = (await files.list(folder)).map(({ name }) => name);
  const twin = names.includes(wanted)
    ? wanted
    : names.find((name) => name.normalize() === wanted.normalize());
  return childPath(folder, twin ?? wanted);
}

/** The recipe with its inputs' accents spelled as on this disk, which may not be the one it was made on. */
export async function respellInputs(files: FileSystem, recipe: Recipe): Promise<Recipe> {
  const inputs = { ...recipe.inputs };
  for (const [name, input] of Object.entries(inputs))
    inputs[name] = { ...input, path: await respell(files, input.path) };
  return { ...recipe, inputs };
}
