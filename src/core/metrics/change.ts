import type { DepthKind, FloatRaster } from "../raster";
import type { ComparedMap } from "./align";
import { compareMaps, type CompareOptions } from "./compare";
import type { Scores } from "./scores";

/** Gives each gap in a row the farther of the values at its ends, as stereo benchmarks do. */
export function fillFromBackground(raster: FloatRaster, kind: DepthKind = "disparity"): FloatRaster {
  const { width } = raster;
  const data = raster.data.slice();
  const farther = kind === "depth" ? Math.max : Math.min;
  for (let row = 0; row < data.length; row += width) {
    const end = row + width;
    for (let from = row; from < end; from++) {
      if (Number.isFinite(data[from])) continue;
      let to = from;
      while (to < end && !Number.isFinite(data[to])) to++;
      const ends = [...(from > row ? [data[from - 1]] : []), ...(to < end ? [data[to]] : [])];
      if (ends.length > 0) data.fill(farther(...ends), from, to);
      from = to;
    }
  }
  return { ...raster, data };
}

export interface Change {
  readonly before: Scores;
  readonly after: Scores;
}

/**
 * What a task did to a map's error. An input with holes would be spared its hardest pixels, so it
 * is scored with them filled from the background. Its coverage stays its own.
 */
export function scoreChange(
  input: ComparedMap,
  result: ComparedMap,
  truth: ComparedMap,
  options: CompareOptions = {},
): Change {
  const scored = (map: ComparedMap): Scores => compareMaps(map, truth, options).all;
  const [raw, after] = [scored(input), scored(result)];
  if (raw.missing === 0 || input.raster.channels > 1) return { before: raw, after };
  const filled = scored({ ...input, raster: fillFromBackground(input.raster, input.kind ?? truth.kind) });
  return { before: { ...filled, coverage: raw.coverage, missing: raw.missing }, after };
}
