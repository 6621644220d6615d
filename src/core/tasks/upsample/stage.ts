// One stage: rebuild the transform with the estimate as a further cue, then alternate between agreeing with
// the sensor and the edge-aware mean.
import type { Axis, Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Formula, type Operand, sum } from "../../formula/formula";
import { blur, resample } from "../../solver/resample";
import { exceeds, inlier, LEAST_WEIGHT } from "../../solver/robust";
import {
  ahead,
  AXES,
  couplingOf,
  couplings,
  difference,
  inTurn,
  type PerAxis,
  perAxis,
  squaredGradient,
  weightedMean,
} from "../../solver/transform";
import type { Settings } from "../../solver/tuning";
import type TUNING from "./best.json";
import { GREATEST_GAIN, type Sensor } from "./sensor";

export type UpsampleSettings = Settings<typeof TUNING>;

export interface Stage {
  readonly jumps: PerAxis;
  readonly sensor: Sensor;
  readonly steps: number;
  /** In pixels of this stage's grid. */
  readonly sigmaXy: number;
  readonly sigmaR: number;
  readonly sigmaZ: number;
  /** The colour σ where the depth changes too. */
  readonly edgeSigmaR: number;
  readonly pull: number;
  /** The logarithm of the noise at a nearness, over its usual size. */
  readonly noisiness: (nearness: Operand) => Operand;
}

const bend = (values: Operand, axis: Axis): Formula =>
  f`square(${ahead(values, axis, -1)} + ${ahead(values, axis, 1)} - 2 * ${values})`;

/** Of the two differences beside a cell, the smaller one is the surface's; the other may cross an edge. */
function cellSlopes(work: Workspace, means: Plane, sensor: Sensor, settings: UpsampleSettings): PerAxis {
  const links = couplings(work, settings.slopeReach, [
    {
      jumps: perAxis((axis) => f`0.5 * (${bend(means, axis)} + ${ahead(bend(means, axis), axis, -1)})`),
      sigma: 4 * settings.slopeScale,
    },
  ]);
  return perAxis((axis) => {
    const before = difference(means, axis);
    const after = ahead(before, axis, 1);
    const last = (axis === "x" ? means.width : means.height) - 1;
    const position = axis === "x" ? f`x` : f`y`;
    const inside = f`(${position} > 0) * (${position} < ${last})`;
    const [values, weights] = work.planes([
      f`max(min(${before}, ${after}), min(max(${before}, ${after}), 0)) * ${1 / sensor.pixelsPerCell[axis]}`,
      f`${inside} * ${inlier(f`square(${before}) + square(${after})`, settings.slopeScale)} + ${LEAST_WEIGHT}`,
    ]);
    weightedMean(work, { values, weights }, links);
    return resample(work, values, sensor.between(axis));
  });
}

/** A colour edge counts for more where the depth changes nearby, so that texture is not copied elsewhere. */
function stageCouplings(
  work: Workspace,
  smooth: Plane,
  means: Plane,
  stage: Stage,
  settings: UpsampleSettings,
  slopes: PerAxis,
): PerAxis {
  return work.scope(() => {
    const activity = sum([bend(means, "x"), bend(means, "y"), f`4 * ${squaredGradient(means)}`]);
    const weights = work.planes([
      f`${stage.sigmaR ** -2} + ${stage.edgeSigmaR ** -2} * ${exceeds(activity, settings.edgeScale)}`,
      f`${stage.sigmaZ ** -2} * exp(${-2 * settings.noiseZ} * ${stage.noisiness(means)})`,
    ]);
    return perAxis((axis) => {
      const [colour, depth] = weights.map((plane) => resample(work, plane, stage.sensor.between(axis)));
      const jump = f`${difference(smooth, axis)} - ${slopes[axis]}`;
      // This is the peak of a solve's memory, so the result takes the place of an operand.
      work.set(
        colour,
        couplingOf(f`${stage.sigmaXy ** -2} + ${colour} * ${stage.jumps[axis]} + ${depth} * square(${jump})`),
      );
      work.release(depth);
      return colour;
    });
  });
}

export function runStage(work: Workspace, z: Plane, stage: Stage, settings: UpsampleSettings): void {
  const { cells, linear, readings, firmness } = stage.sensor;
  const means = resample(work, z, cells.means);
  const slopes = work.scope(() => cellSlopes(work, means, stage.sensor, settings));
  // A cell's residual belongs mostly to its edge pixels, which are the doubtful ones.
  const { links, doubt } = work.scope(() => {
    const smooth = blur(work, z, settings.estimateBlur);
    return {
      links: stageCouplings(work, smooth, means, stage, settings, slopes),
      doubt: work.plane(
        f`1 + ${settings.edgePull} * ${exceeds(squaredGradient(smooth), settings.edgePullScale)}`,
      ),
    };
  });
  const cellDoubt = resample(work, doubt, cells.means);
  const gain = work.plane(
    f`${stage.pull} * exp(${-settings.noisePull} * ${stage.noisiness(means)}) * ${firmness}
      * ${1 + settings.edgePullFloor} / (${cellDoubt} + ${settings.edgePullFloor})`,
  );
  for (let step = 0; step < stage.steps; step++) {
    work.scope(() => {
      const residual = f`${readings} - ${step === 0 ? means : resample(work, z, cells.means)}`;
      const urgency = f`1 + ${settings.outlierPull} * ${exceeds(f`square(${residual})`, settings.outlierScale)}`;
      const correction = work.plane(
        f`${residual} * min(${GREATEST_GAIN} / ${cellDoubt}, ${gain} * ${urgency})`,
      );
      work.set(z, f`${z} + ${doubt} * ${resample(work, correction, linear)}`);
    });
    for (const axis of inTurn(AXES, step))
      work.mean(z, { axis, coupling: links[axis], slope: slopes[axis] }, z);
  }
}
