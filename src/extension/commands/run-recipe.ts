import { RECIPE_ENDING } from "../../core/recipes/recipe";
import type { Editors } from "../editor/editors";
import { runWork } from "../editor/run";
import { browse } from "../files/dialogs";
import { checkDestination } from "../files/write";
import { readRecipe } from "../solving/recipe";
import { inputUris, isMap, specsOf } from "../solving/work";
import { activeFile, uriIn } from "./target";

/** Opens the recipe's map, and writes and shows its result there, ready to be tuned further. */
export async function runRecipe(editors: Editors, target: unknown): Promise<void> {
  const shown = activeFile();
  const recipe =
    uriIn(target) ??
    (shown?.path.endsWith(RECIPE_ENDING) ? shown : await browse("Run Recipe", shown, { Recipes: ["json"] }));
  const work = await readRecipe(recipe);
  await checkDestination(work.output, { inputs: inputUris(work), root: work.root });
  const specs = specsOf(work).map(([, spec]) => spec);
  const { uri } = specs.find(({ content }) => isMap(content)) ?? specs[0];
  await runWork(await editors.open(uri), work, recipe);
}
