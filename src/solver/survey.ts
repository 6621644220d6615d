// What the solver learns about a map from a sample of its pixels, before it chooses any setting.
import { pickChannels } from "../model/depth/channels";
import { survey } from "../model/depth/missing";
import { InputError } from "../model/errors";
import type { DepthKind, Raster } from "../model/raster";
import { quantile, sampleGrid, visitGrid } from "../model/statistics";

export interface Survey {
  readonly median: number;
  /** The 1st and the 99th percentile. */
  readonly low: number;
  readonly high: number;
  /** From low to high, and never zero. */
  readonly range: number;
  /** Of all pixels. */
  readonly least: number;
  readonly greatest: number;
  /** The share of the pixels that have a value. */
  readonly coverage: number;
  readonly kind: DepthKind;
  /** The values that were looked at, in order. */
  readonly sorted: Float64Array;
}

const PIXELS_FOR_KIND = 1024;

/** In most views the ground at the bottom is nearer than what is at the top. In doubt, far is small. */
function guessKind(map: Raster, range: number, coverage: number): DepthKind {
  const thirds: number[][] = [[], [], []];
  visitGrid(map, Math.min(1e6, PIXELS_FOR_KIND / coverage), (x, y) => {
    const value = map.data[y * map.width + x];
    if (Number.isFinite(value)) thirds[Math.floor((3 * y) / map.height)].push(value);
  });
  const [top, , bottom] = thirds.map((values) => quantile(Float64Array.from(values).sort(), 0.5));
  return top - bottom > 0.15 * range ? "depth" : "disparity";
}

export function surveyMap(map: Raster, kind?: DepthKind, { input = "depth", channel = 0 } = {}): Survey {
  const { sorted, coverage } = sampleGrid(map, [channel]);
  if (sorted.length === 0) {
    throw new InputError(
      input,
      "It has no valid pixel, so there is nothing to solve from. Check its encoding.",
    );
  }
  const [rareLow, low, median, high, rareHigh] = [0.001, 0.01, 0.5, 0.99, 0.999].map((share) =>
    quantile(sorted, share),
  );
  const { min: least, max: greatest } = survey(pickChannels(map, [channel]).data);
  // A small object before a flat wall is the scene's range, though it is not a hundredth of the pixels.
  const spread = Math.max(high - low, (rareHigh - rareLow) / 20) || greatest - least || Math.abs(median) || 1;
  const range = Math.min(1e37, Math.max(1e-30, spread));
  return {
    median,
    low,
    high,
    range,
    least,
    greatest,
    coverage,
    sorted,
    kind: kind ?? guessKind(map, range, coverage),
  };
}
