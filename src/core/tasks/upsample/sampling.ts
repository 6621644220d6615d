// A small map holds either cell means, as from a sensor, or every nth pixel, as from a script or a matcher.
// Means mix the two sides of most depth edges, and picked pixels never do.
import { clamp } from "../../numbers";
import type { Raster } from "../../raster";
import { type Footprint, WHOLE_CELL } from "../../solver/cells";
import { quantile, visitGrid } from "../../solver/statistics";
import type { ChoiceParameter } from "../declaration";
import type { Job } from "../task";

export const sampling: ChoiceParameter = {
  name: "sampling",
  label: "Sampling",
  help:
    "How the small map was made: from cell means, each cell's centre, or its top left corner as by d[::n, ::n]. " +
    "auto tells means from centres.",
  type: "choice",
  choices: ["auto", "means", "centres", "corners"],
  default: "auto",
  advanced: true,
  presets: ["best", "fast"],
};

const PIXELS_SAMPLED = 3000;
const LEAST_EDGES = 30;
/** As shares of the range. */
const LEAST_STEP = 0.06;
const MOST_NOISE = 0.02;
/** The median share of a step that lies beside its steepest part. Means have about 0.3, and picked pixels 0.03. */
const MIXING = { picked: 0.07, averaged: 0.16 };
const NARROWEST = 0.3;

/** Of a step beside an edge's, as a share of that. One that turns back belongs to noise or an outlier. */
const isSlope = (step: number): boolean => step > -0.2 && step < 1;

/** The share of a cell's side that its reading covers. In doubt it is all of it. */
function measureAperture(map: Raster, range: number, noise: number): number {
  if (noise > MOST_NOISE * range) return 1;
  const leastStep = Math.hypot(LEAST_STEP * range, 10 * noise);
  const { data, width, height } = map;
  const shares: number[] = [];
  const look = (at: number, stride: number): void => {
    const step = data[at] - data[at - stride];
    if (!(step > leastStep || step < -leastStep)) return;
    const [before, after] = [at - stride, at + stride].map((end) => (data[end] - data[end - stride]) / step);
    if (isSlope(before) && isSlope(after)) shares.push(1 - 1 / Math.max(1, 1 + before + after));
  };
  visitGrid(map, PIXELS_SAMPLED, (x, y) => {
    if (x > 1 && x < width - 1) look(y * width + x, 1);
    if (y > 1 && y < height - 1) look(y * width + x, width);
  });
  if (shares.length < LEAST_EDGES) return 1;
  const mixing = quantile(Float64Array.from(shares).sort(), 0.5);
  const averaged = clamp((mixing - MIXING.picked) / (MIXING.averaged - MIXING.picked), 0, 1);
  return NARROWEST + (1 - NARROWEST) * averaged;
}

/** To the middle of a cell's first pixel. At an uneven factor that is, on average, the cell's border. */
const cornerLead = (factor: number): number => (Number.isInteger(factor) ? 0.5 - 0.5 / factor : 0.5);

export function footprintOf({ parameters, size }: Job, map: Raster, range: number, noise: number): Footprint {
  switch (parameters.sampling) {
    case "means":
      return WHOLE_CELL;
    case "centres":
      return { ...WHOLE_CELL, aperture: NARROWEST };
    case "corners": {
      const lead = { x: cornerLead(size.width / map.width), y: cornerLead(size.height / map.height) };
      return { aperture: NARROWEST, lead };
    }
    default:
      return { ...WHOLE_CELL, aperture: measureAperture(map, range, noise) };
  }
}
