import { FIRST, inBlocks, pixelLoops, SECOND } from "../pixel-loops";
import type { Samples } from "../raster";
import type { FileDescription } from "./stored";

export const SATURATED = 65535;
export const LARGEST_HALF = 65504;
const BLENDER_BACKGROUND = 1e10;
/** Near the end of float32, where GIS tools put no-data and a float64 stops fitting. */
export const FLOAT_LIMIT = 3.4e38;

export interface Survey {
  readonly zeros: number;
  readonly notFinite: number;
  readonly min: number;
  readonly max: number;
  /** The least value above `min`, and the greatest below `max`. Infinite where all values are one. */
  readonly aboveMin: number;
  readonly belowMax: number;
}

export function survey(data: Samples): Survey {
  const { loops, doubles } = pixelLoops();
  const found = doubles.subarray(SECOND / 8);
  found.set([0, 0, Infinity, Infinity, -Infinity, -Infinity]);
  inBlocks(data, (length) => loops.survey(FIRST, length, SECOND));
  const [zeros, finite, min, aboveMin, max, belowMax] = found;
  return { zeros, notFinite: data.length - finite, min, max, aboveMin, belowMax };
}

/** The declared no-data value, rounded as the samples are; NaN if there is none. */
export function noDataValue({ metadata, sampleType }: FileDescription): number {
  const value = metadata.noData?.trim() ? Number(metadata.noData) : NaN;
  return sampleType === "float32" ? Math.fround(value) : value;
}

export function isRendererBackground(value: number): boolean {
  // PXR24 rounds the background to 24 bits.
  return value === LARGEST_HALF || Math.abs(value / BLENDER_BACKGROUND - 1) < 1e-4;
}
