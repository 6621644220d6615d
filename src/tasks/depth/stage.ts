// One run of the solver: a model of a source, with its settings, grids and units for this map.
import { f, type Formula, type Operand } from "../../compute/formula/formula";
import { clamp, total } from "../../model/numbers";
import { sameSize, type Size } from "../../model/raster";
import { coarserSize } from "../../solver/grids";
import type { DepthScale } from "../../solver/measure/depth-scale";
import type { NoiseModel } from "../../solver/measure/sensor-noise";
import type { Units } from "../../solver/objective";
import { type Model, type Schedule, scheduleOf, type Table } from "../../solver/settings";
import { controlsOf } from "../controls";
import type { Problem } from "../task";

export interface Stage {
  readonly model: Model;
  /** The source's own length, in pixels of the result. */
  readonly length: number;
  /** Of each round's grid, and of the one that slopes are fitted on. */
  readonly sizes: readonly Size[];
  readonly slopeSize: Size;
  readonly steps: readonly number[];
  readonly schedule: Schedule;
  readonly units: Units;
  /** The noise at a nearness, over the map's usual noise. */
  readonly noisiness: (z: Operand) => Formula;
  /** What the user sees and sets: the means of the first and the last round's reach and colour. */
  readonly sigmaXy: number;
  readonly sigmaR: number;
  /** The longest reach of any round, in pixels of the result. */
  readonly widestReach: number;
}

export interface StageInputs {
  readonly model: Model;
  readonly table: Table;
  /** The grid that the stage ends on. */
  readonly size: Size;
  /** The source's own length, in pixels of that grid. */
  readonly length: number;
  readonly scale: DepthScale;
  readonly noise: NoiseModel;
  readonly usesGuide: boolean;
  /** From 0 for cell means to 1 for picked pixels. */
  readonly picked?: number;
}

interface Layout {
  /** The ordinary length of the source, in pixels at full size. */
  readonly length: number;
  /** How many pixels wide those of each round's grid are, and those of the slopes' grid. */
  readonly best: (length: number) => number[];
  readonly fast: (length: number) => number[];
  readonly slopes: (length: number) => number;
  /** In a round whose grid has this many pixels to the source's length. */
  readonly steps: (pixels: number) => number;
}

const powerOfTwo = (value: number): number => 2 ** Math.max(0, Math.round(Math.log2(value)));
const times = (factors: number[]) => (length: number) =>
  factors.map((factor) => (factor > 1 ? powerOfTwo(factor * length) : 1));
/** The last round is on half the side, unless the source's errors are too fine for that. */
const endingCoarse = (factors: number[]) => (length: number) => [
  ...times(factors)(length),
  Math.min(2, powerOfTwo(2 * length)),
];
/** From a third of the samples' spacing down to single pixels. */
const descent = (rounds: number) => (spacing: number) =>
  Array.from({ length: rounds }, (_, i) => powerOfTwo((spacing / 3) ** (1 - i / (rounds - 1))));
/** Grids with this many pixels on the side of a cell, and then the full one. */
const inCells = (counts: number[]) => (cell: number) => [
  ...counts.map((count) => Math.max(1, cell / count)),
  1,
];

const MATCHER: Layout = {
  length: 1,
  best: times([2, 2, 2, 2, 1, 1]),
  fast: times([2, 2, 2, 1]),
  slopes: (length) => powerOfTwo(4 * length),
  steps: () => 2,
};
const SPARSE: Layout = {
  length: 10,
  best: descent(5),
  fast: descent(4),
  slopes: (spacing) => powerOfTwo(spacing / 3),
  steps: () => 1,
};
const CELLS: Layout = {
  length: 4,
  best: inCells([2, 2, 4, 4]),
  fast: inCells([2, 2]),
  slopes: (cell) => Math.max(2, cell),
  // The cells are met on the coarser grids. A much finer one only places the edges.
  steps: (pixels) => (pixels > 6 ? 1 : 3),
};

const NETWORK: Layout = { ...CELLS, best: () => [1, 1, 1, 1], fast: () => [1, 1, 1], steps: () => 2 };

const LAYOUTS: Readonly<Record<Model, Layout>> = {
  matcher: MATCHER,
  matched: { ...MATCHER, best: times([2, 2, 2, 1, 1]), steps: () => 1 },
  camera: {
    length: 1,
    best: times([4, 4, 2, 1]),
    fast: endingCoarse([4]),
    slopes: (length) => powerOfTwo(4 * length),
    steps: () => 1,
  },
  scan: SPARSE,
  points: SPARSE,
  cells: CELLS,
  fastCells: CELLS,
  network: NETWORK,
  prior: NETWORK,
};

/** In pixels. A wider mean gains little, and would need wider margins around tiles. */
const WIDEST_REACH = 150;
/** In nearness: the step that matters in a map with no noise, and the noise that is ordinary. */
const LEAST_STEP = 0.01;
const USUAL_NOISE = 0.005;

/** A function of nearness as a line through its values at the two ends of the map, which is quick on an engine. */
function asLine(at: (z: number) => number, [far, near]: readonly [number, number]): (z: Operand) => Formula {
  const growth = near - far > 1e-6 ? (at(near) - at(far)) / (near - far) : 0;
  return (z) => f`max(${at(far) - growth * far} + ${growth} * ${z}, ${0.7 * Math.min(at(far), at(near))})`;
}

export function stageOf(
  problem: Problem,
  { model, table, size, length, scale, noise, usesGuide, picked = 0 }: StageInputs,
): Stage {
  const layout = LAYOUTS[model];
  // A small map is quick to solve in full, and each of its pixels counts.
  const isFast = problem.preset === "fast" && sameSize(size, problem.size);
  const inResult = (length * problem.size.width) / size.width;
  const measures = {
    noise: clamp(noise(0) / USUAL_NOISE, 0.2, 16),
    length: clamp(length / problem.scale / layout.length, 0.25, 32),
    blind: usesGuide ? 1 : 2,
    picked: 1 + picked,
    // Frames with no poses count only where nothing moved, which may be nowhere.
    frames: 1 + (problem.neighbours?.frames.filter(({ transform }) => transform).length ?? 0),
  };
  const { smoothness, edgeSensitivity, trust = 1, ...given } = controlsOf(problem);
  const widest = Math.max((WIDEST_REACH * problem.scale) / inResult, 10);
  const usual = [0, 1].map(scheduleOf(table, measures));
  const usualXy = inResult * Math.sqrt(Math.min(widest, usual[0].reach) * Math.min(widest, usual[1].reach));
  const usualR = Math.sqrt(usual[0].colour * usual[1].colour);
  const { sigmaXy = (usualXy * smoothness) / Math.sqrt(trust), sigmaR = usualR / edgeSensitivity } = given;
  const wider = sigmaXy / usualXy;
  const unbounded = scheduleOf(table, measures, { reach: wider, colour: sigmaR / usualR, trust });
  const bounded: Schedule = (progress) => {
    const settings = unbounded(progress);
    const bound = (reach: number) => Math.min(reach, wider * widest);
    return Object.assign(settings, { reach: bound(settings.reach), slopeReach: bound(settings.slopeReach) });
  };
  const [first, last] = [bounded(0), bounded(1)];
  const schedule: Schedule = (progress) =>
    progress === 0 ? first : progress === 1 ? last : bounded(progress);

  const planned = layout[isFast ? "fast" : "best"](length);
  const stepsOn = (coarseness: number) => Math.ceil(layout.steps(length / coarseness) / (isFast ? 2 : 1));
  const plannedSteps = total(planned.map(stepsOn));
  const rounds = Math.ceil((planned.length * (given.iterations ?? plannedSteps)) / plannedSteps);
  // Counted back from the last round, which is always on the finest grid.
  const coarseness = Array.from(
    { length: rounds },
    (_, i) => planned[Math.ceil(((i + 1) * planned.length) / rounds) - 1],
  );
  const step = (z: number) =>
    Math.hypot(LEAST_STEP * (scale.isInverse ? 1 + z : 1), first.noiseStep * noise(z));
  const noisiness = (z: number) => Math.hypot(noise(z), 1e-3) / Math.hypot(noise(0), 1e-3);
  return {
    model,
    length: inResult,
    sizes: coarseness.map((each) => coarserSize(size, each)),
    slopeSize: coarserSize(size, layout.slopes(length)),
    steps: coarseness.map(stepsOn),
    schedule,
    units: {
      step: asLine(step, scale.bulk),
      rank: (z) => (scale.isInverse ? f`log(clamp(1 + ${z}, 0.05, 20))` : f`clamp(${z}, -2, 2)`),
    },
    noisiness: asLine(noisiness, scale.bulk),
    sigmaXy,
    sigmaR,
    widestReach: inResult * Math.max(first.reach, last.reach),
  };
}
