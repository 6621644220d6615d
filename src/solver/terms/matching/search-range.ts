import { clamp } from "../../../model/numbers";
import type { Size } from "../../../model/raster";
import { quantile } from "../../../model/statistics";

/** The disparities to try. A wide range is swept on a coarser grid, so the cost per pixel has a bound. */
export interface SearchRange {
  readonly coarseSize: Size;
  /** Pixels of the coarse grid for one unit of the map's values. */
  readonly pixelsPerValue: number;
  readonly first: number;
  readonly last: number;
  /** The longest shift, in pixels of the map. */
  readonly longest: number;
}

/** Share of the values at each end that are taken for outliers. */
const IGNORED = 0.002;
/** At each end. The sweep may add as many again, to fill its last group of levels. */
const SPARE_LEVELS = 3;

/** `sorted` is a sample of the map's values. One unit of them is `scale` of its pixels. */
export function searchRange(
  { width, height }: Size,
  sorted: Float64Array,
  scale: number,
  mostLevels: number,
  leastCoarseness: number,
): SearchRange {
  const [low, high] = [IGNORED, 1 - IGNORED].map((share) =>
    clamp(quantile(sorted, share) * scale, -width, width),
  );
  const coarseness = Math.max(leastCoarseness, Math.ceil((high - low) / mostLevels));
  const coarseSize = { width: Math.ceil(width / coarseness), height: Math.ceil(height / coarseness) };
  const shrink = coarseSize.width / width;
  return {
    coarseSize,
    pixelsPerValue: shrink * scale,
    first: Math.floor(low * shrink) - SPARE_LEVELS,
    last: Math.ceil(high * shrink) + SPARE_LEVELS,
    longest: Math.ceil(Math.max(-low, high) + 2 * SPARE_LEVELS * coarseness),
  };
}
