import { EdgewiseError } from "../core/errors";
import { scoreChange, type Change } from "../core/metrics/change";
import { comparedMap } from "../core/metrics/from-files";
import type { FloatRaster, Raster } from "../core/raster";
import type { RecipeInput } from "../core/recipes/recipe";
import { loadCompared, loadRig, type Loaded } from "./load";

export interface Scored extends Partial<Change> {
  readonly notices: readonly string[];
}

/** The error before and after. A truth that cannot be used costs the figures, not the result. */
export async function scoreResult(
  { raster, meaning }: Loaded,
  output: Raster,
  truth: RecipeInput,
  calibration?: string,
): Promise<Scored> {
  try {
    const reference = await loadCompared(truth);
    const needsRig = calibration && meaning?.kind !== reference.kind;
    const rig = needsRig ? await loadRig(calibration) : undefined;
    const [before, after] = [raster, output].map((map) => comparedMap(map as FloatRaster, meaning));
    return { ...scoreChange(before, after, reference, { rig }), notices: [] };
  } catch (error) {
    if (!(error instanceof EdgewiseError)) throw error;
    return { notices: [`The result was not scored. ${error.message}`] };
  }
}
