import { type Axis, MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Operand } from "../../formula/formula";
import { clamp } from "../../numbers";
import type { Raster, Region, Size } from "../../raster";
import { type Cells, cellsUnder, type Footprint } from "../../solver/cells";
import { HELD } from "../../solver/descent";
import { isKnown } from "../../solver/holes";
import { linearNearness, type Nearness } from "../../solver/nearness";
import { measureNoise } from "../../solver/noise";
import { LINEAR, resample, type Resampling } from "../../solver/resample";
import { type Survey, surveyMap } from "../../solver/survey";
import type { PerAxis } from "../../solver/transform";
import { type Background, surveyBackground } from "../../solver/wide-holes";
import type { Job, Outcome } from "../task";
import { reportConfidence, userConfidence } from "../trust";
import { footprintOf } from "./sampling";

/** A correction of twice the residual would overshoot by as much as it mends. */
export const GREATEST_GAIN = 1.8;
/** How far a hole looks for a value, and so how far a tile must look. */
const REACH_IN_CELLS = 20;
/** How far it must look where there is no hole. */
const SMOOTHING_IN_CELLS = 10;
/** How firmly a cell with no reading keeps to the background beside it. */
const HOLE_FIRMNESS = 0.3;
/** Noise below this share of the range is not told from fine detail. */
const NOISE_FLOOR = 0.002;
const RESTORING_STEPS = 4;

/** What is known of the low-resolution map before a solve. */
export interface LowMap {
  readonly depth: Raster;
  readonly nearness: Nearness;
  readonly factor: number;
  readonly footprint: Footprint;
  readonly isComplete: boolean;
  readonly background: Background;
  /** For a Tuning: the factor over 4, the noise in per cent of the range, and the aperture. */
  readonly measures: readonly number[];
  /** The logarithm of the noise at a nearness, over its usual size. */
  readonly noisiness: (nearness: Operand) => Operand;
}

/** On an engine, what is not finite is a hole, and so is a value near MISSING. */
function hasNoHoles({ data }: Raster, { least, greatest }: Survey): boolean {
  return (
    Math.max(-least, greatest) < -MISSING / 2 && ![NaN, Infinity, -Infinity].some((odd) => data.includes(odd))
  );
}

export function measureLowMap(job: Job): LowMap {
  const depth = job.maps.depth as Raster;
  const survey = surveyMap(depth, job.kind);
  const nearness = linearNearness(survey);
  const { sigma, centre, growth } = measureNoise(depth, survey.median, NOISE_FLOOR * survey.range);
  const factor = job.size.width / depth.width;
  const footprint = footprintOf(job, depth, survey.range, sigma);
  return {
    depth,
    nearness,
    factor,
    footprint,
    isComplete: hasNoHoles(depth, survey),
    background: surveyBackground(depth, {
      reach: REACH_IN_CELLS,
      sight: REACH_IN_CELLS,
      convert: nearness.of,
    }),
    measures: [clamp(factor / 4, 0.4, 5), clamp((100 * sigma) / survey.range, 0.2, 8), footprint.aperture],
    noisiness: (near) =>
      f`clamp((${near} - ${(centre - survey.median) / nearness.unit}) * ${growth * nearness.unit}, -1, 1)`,
  };
}

/** The margin of a tile, where the spatial σ is `wider` times the usual. */
export function marginOf({ isComplete, factor }: LowMap, wider: number): number {
  const cells = isComplete ? SMOOTHING_IN_CELLS : REACH_IN_CELLS;
  return Math.ceil(Math.max(cells, SMOOTHING_IN_CELLS * wider ** 0.75) * Math.max(2, factor));
}

/** The low-resolution map, as a sensor that looks at a grid of pixels. */
export interface Sensor {
  readonly cells: Cells;
  readonly linear: Resampling;
  /** Like `linear`, to the points between pixels, where couplings and slopes belong. */
  between(axis: Axis): Resampling;
  readonly pixelsPerCell: PerAxis<number>;
  /** Holes are filled from the background. */
  readonly readings: Plane;
  /** Absent if every cell has a reading and the user has marked none. */
  readonly confidence?: Plane;
  readonly firmness: Operand;
  /** 1 where a stroke trusts a cell. Absent if there is no stroke. */
  readonly held?: Operand;
}

export function sensorOver(
  work: Workspace,
  region: Region,
  size: Size,
  { depth, nearness, footprint, isComplete, background }: LowMap,
  marks?: Raster,
): Sensor {
  const cells = cellsUnder(region, depth, size, footprint);
  const linear = cells.spread(LINEAR);
  const halfway: Partial<Record<Axis, Resampling>> = {};
  const grid = {
    cells,
    linear,
    between: (axis: Axis) => (halfway[axis] ??= { ...linear, [axis]: cells.spreadBetween(LINEAR, axis) }),
    pixelsPerCell: { x: size.width / depth.width, y: size.height / depth.height },
  };
  const [given] = work.upload(cells.cut(depth));
  work.set(given, nearness.of(given));
  if (!marks && isComplete) return { ...grid, readings: given, firmness: 1 };
  const confidence = userConfidence(work, { marks: marks && cells.cut(marks) }, isKnown(given));
  work.set(given, f`${confidence} > 0 ? ${given} : ${MISSING}`);
  const readings = background.fill(work, given, cells.region);
  const held = marks && f`${confidence} >= ${HELD}`;
  return { ...grid, readings, confidence, held, firmness: f`max(${confidence}, ${HOLE_FIRMNESS})` };
}

/** The stages end on a mean, which leaves even the firmest cell off its reading. */
function restoreHeld(work: Workspace, z: Plane, { held, readings, cells, linear }: Sensor): void {
  if (!held) return;
  for (let step = 0; step < RESTORING_STEPS; step++) {
    work.scope(() => {
      const residual = work.plane(f`${held} * (${readings} - ${resample(work, z, cells.means)})`);
      work.set(z, f`${z} + ${resample(work, residual, linear)}`);
    });
  }
}

/** `z` is overwritten. Disparities in pixels grow with the picture. */
export async function outcomeOf(
  work: Workspace,
  job: Job,
  low: LowMap,
  sensor: Sensor,
  z: Plane,
  iterations: number,
): Promise<Outcome> {
  restoreHeld(work, z, sensor);
  work.set(z, f`${low.nearness.toValues(z)} * ${job.inPixels ? low.factor : 1}`);
  const output = await work.download(z);
  if (!job.wantConfidence) return { output, iterations };
  const used = sensor.confidence ? resample(work, sensor.confidence, sensor.linear) : work.plane(1, z);
  return { output, iterations, confidence: await reportConfidence(work, job, used) };
}
