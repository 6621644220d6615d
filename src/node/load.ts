import { findInterpretation } from "../core/datasets/companions";
import { parseCalibration } from "../core/depth/calibration";
import type { Interpretation } from "../core/depth/interpretation";
import type { ComparedMap, StereoRig } from "../core/metrics/align";
import { comparedMap, rigOf } from "../core/metrics/from-files";
import type { FloatRaster, Raster, RasterSource } from "../core/raster";
import type { RecipeInput } from "../core/recipes/recipe";
import type { Content } from "../core/tasks/declaration";
import { openPicture, readAny, readInput, type LoadedInput } from "../formats";
import { corePath } from "./core-path";
import { nodeFiles } from "./file-system";
import { openFile } from "./open-file";

export type Loaded = LoadedInput<Raster | RasterSource>;

/** A map as a user names it: their choices go over those of the data set that it lies in. */
export async function namedMap(path: string, chosen: Interpretation = {}): Promise<RecipeInput> {
  const given = Object.entries(chosen).filter(([, choice]) => choice !== undefined);
  const found = await findInterpretation(nodeFiles, corePath(path));
  return { path: corePath(path), interpretation: { ...found, ...Object.fromEntries(given) } };
}

export async function loadWhole(
  { path, interpretation }: RecipeInput,
  content: Content,
): Promise<LoadedInput> {
  return readInput(await openFile(path), path, content, interpretation);
}

/** A picture too large for memory comes as a RasterSource. */
export async function loadInput(input: RecipeInput, content: Content): Promise<Loaded> {
  if (content !== "picture") return loadWhole(input, content);
  return openPicture(await openFile(input.path), input.path, input.interpretation);
}

export async function loadAny({
  path,
  interpretation,
}: RecipeInput): Promise<LoadedInput & { content: Content }> {
  return readAny(await openFile(path), path, interpretation);
}

/** Depth or flow, whichever the file holds. A picture is refused as a depth would be. */
export async function loadCompared(input: RecipeInput): Promise<ComparedMap & Pick<Loaded, "meaning">> {
  const any = await loadAny(input);
  const { raster, meaning } = any.meaning ? any : await loadWhole(input, "depth");
  return { ...comparedMap(raster as FloatRaster, meaning), meaning };
}

export async function loadMask(path: string): Promise<Raster> {
  return (await loadWhole({ path }, "labels")).raster;
}

export async function loadRig(calibration: string): Promise<StereoRig | undefined> {
  return rigOf(parseCalibration(await nodeFiles.read(calibration), calibration));
}
