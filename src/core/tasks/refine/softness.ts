// A matcher's depth edges are steps in the wrong place. A network's, or an enlarged map's, are ramps.
import { clamp } from "../../numbers";
import type { Raster } from "../../raster";
import { quantile, visitGrid } from "../../solver/statistics";

const PIXELS_SAMPLED = 3000;
const LEAST_EDGES = 20;
/** An edge is a change of this share of the range, within this many pixels either way. */
const LEAST_RISE = 0.08;
const REACH = 8;
/** In pixels. Matchers' edges are sharp, no setting was fitted beyond the softest, and a slope is no edge. */
const WIDTHS = { sharp: 1.6, softest: 8, slope: 12 };

/** The softness from which a map is deblurred in full. */
const FULLY_SOFT = 1.15;

/** From 0 for a sharp map to 1 for a soft one. */
export const blurriness = (softness: number): number => Math.min(1, (softness - 1) / (FULLY_SOFT - 1));

/** How many times wider than sharp ones the map's depth edges are. In doubt it is 1. */
export function measureSoftness(map: Raster, range: number): number {
  const { data, width, height } = map;
  const widths: number[] = [];
  const look = (at: number, stride: number): void => {
    const rise = Math.abs(data[at + REACH * stride] - data[at - REACH * stride]);
    if (!(rise > LEAST_RISE * range)) return;
    let steepest = 0;
    for (let i = at - REACH * stride; i < at + REACH * stride; i += stride)
      steepest = Math.max(steepest, Math.abs(data[i + stride] - data[i]));
    if (Number.isFinite(steepest) && rise < WIDTHS.slope * steepest) widths.push(rise / steepest);
  };
  visitGrid(map, PIXELS_SAMPLED, (x, y) => {
    if (x >= REACH && x < width - REACH) look(y * width + x, 1);
    if (y >= REACH && y < height - REACH) look(y * width + x, width);
  });
  if (widths.length < LEAST_EDGES) return 1;
  const median = quantile(Float64Array.from(widths).sort(), 0.5);
  return clamp(median, WIDTHS.sharp, WIDTHS.softest) / WIDTHS.sharp;
}
