// A matcher's depth edges are steps. Cell means mix the two sides in one pixel, and a network's edges are ramps.
import type { Raster } from "../../model/raster";
import { quantile, visitGrid } from "../../model/statistics";
import type { DepthScale } from "./depth-scale";

const PIXELS_SAMPLED = 6000;
const LEAST_EDGES = 12;
/** In nearness, within `REACH` pixels. */
const LEAST_RISE = 0.08;
const REACH = 10;
/** A ramp ends where its steps have fallen to this share of the steepest. */
const TAIL = 0.08;

/**
 * The median width of the depth edges, as their rise over their steepest step: 1 for steps, and about 1.3 for cell
 * means. Undefined where there are too few edges to tell.
 */
export function measureEdgeWidth(map: Raster, { nearnessOf }: DepthScale, noise: number): number | undefined {
  const { data, width, height } = map;
  const widths: number[] = [];
  const stepAt = (at: number, stride: number) => nearnessOf(data[at]) - nearnessOf(data[at - stride]);
  const leastStep = Math.hypot(LEAST_RISE / 6, 8 * noise);
  const look = (at: number, stride: number, steepest: number): void => {
    let total = 1;
    for (let side = -stride; side <= stride; side += 2 * stride) {
      for (let i = 1; ; i++) {
        const share = stepAt(at + i * side, stride) / steepest;
        // A slope that goes on is a surface, and no edge.
        if (!(share <= 1) || i === REACH) return;
        if (share > 0) total += share;
        if (share < TAIL) break;
      }
    }
    if (total * Math.abs(steepest) > LEAST_RISE) widths.push(total);
  };
  for (
    let pixels = PIXELS_SAMPLED;
    widths.length < 5 * LEAST_EDGES && pixels < 30 * PIXELS_SAMPLED;
    pixels *= 5
  ) {
    widths.length = 0;
    visitGrid(map, pixels, (x, y) => {
      const at = y * width + x;
      const here = nearnessOf(data[at]);
      const alongX = x > REACH && x < width - REACH ? here - nearnessOf(data[at - 1]) : 0;
      const alongY = y > REACH && y < height - REACH ? here - nearnessOf(data[at - width]) : 0;
      if (Math.abs(alongX) > leastStep) look(at, 1, alongX);
      if (Math.abs(alongY) > leastStep) look(at, width, alongY);
    });
    if (pixels >= data.length) break;
  }
  return widths.length < LEAST_EDGES ? undefined : quantile(Float64Array.from(widths).sort(), 0.5);
}
