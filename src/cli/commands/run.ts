import type { Command } from "commander";
import { isRasterName } from "../../core/datasets/names";
import { EdgewiseError } from "../../core/errors";
import { folderOf } from "../../core/paths";
import { RECIPE_ENDING, recipePathOf } from "../../core/recipes/recipe";
import { corePath } from "../../node/core-path";
import { nodeFiles } from "../../node/file-system";
import { readRecipe } from "../../node/recipe-file";
import { solveRecipe, type SolveFlags } from "../solve-recipe";
import { addEngineFlags } from "../solving-flags";

interface Flags extends SolveFlags {
  readonly force?: boolean;
}

/** A result stands for the recipe beside it. */
async function recipeAt(path: string): Promise<string> {
  if (!isRasterName(path)) return path;
  if (await nodeFiles.stat(recipePathOf(path))) return recipePathOf(path);
  throw new EdgewiseError(
    `${path}: This is not a recipe, and has none beside it. Name an ${RECIPE_ENDING} file.`,
  );
}

async function run(typed: string, flags: Flags): Promise<void> {
  const path = await recipeAt(corePath(typed));
  const recipe = await readRecipe(path);
  const rules = { inputs: [path], replace: flags.force === true };
  const output = flags.output === undefined ? recipe.output : corePath(flags.output);
  if (output === recipe.output)
    return solveRecipe(recipe, flags, { ...rules, root: folderOf(path), writesRecipe: false });
  return solveRecipe({ ...recipe, output, confidenceOutput: undefined }, flags, {
    ...rules,
    writesRecipe: true,
  });
}

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("Repeat a result from its recipe.")
    .argument("<recipe>", "The .edgewise.json file beside a result, or that result.")
    .option("-o, --output <file>", "Write here, not to the recipe's own output.")
    .option("-f, --force", "Replace an existing output. An input is never replaced.");
  addEngineFlags(command).action(run);
}
