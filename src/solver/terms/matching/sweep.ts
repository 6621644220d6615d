// A second opinion from the right image: each disparity's matching cost under the edge-aware mean, with the
// input as a prior. Only the running best is kept, so there is no cost volume in memory.
import type { Axis, Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f, gather, type Operand, shift, sum } from "../../../compute/formula/formula";
import type { Settings } from "../../settings";
import { AXES, couplingOf, type PerAxis, toThe32nd } from "../../transform";
import { FEATURES, type Texture } from "./texture";

export interface SweepInputs {
  readonly left: Texture;
  readonly right: Texture;
  readonly jumps: PerAxis;
  /** The input, in pixels of this grid and with no holes, and how much it counts. */
  readonly prior: Plane;
  readonly priorWeight: Plane;
  readonly first: number;
  readonly last: number;
}

export interface Match {
  readonly disparity: Plane;
  /** 0..1. */
  readonly confidence: Plane;
}

/** What each feature counts for in the cost. Disparities lie along x. */
const FEATURE_WEIGHTS = { alongX: 1.4, alongY: 0.53, detail: 0.4 };
/** The cost of a disparity whose partner is outside the picture: about that of a poor match. */
const UNSEEN_COST = 0.52;
/** The prior favours disparities within this many match tolerances of the input's. */
const PRIOR_WIDTH = 3;
/** Keeps the odds, (1 - sharpness · cost / 32)^32, within float32. */
const GREATEST_SHARPNESS = 28;
/** The levels of a group read the same textures while those are in the processor's cache. */
const LEVELS_AT_ONCE = 4;

export async function sweep(
  work: Workspace,
  inputs: SweepInputs,
  settings: Settings,
  progress: (share: number) => number,
): Promise<Match> {
  const { left, right, jumps, prior, priorWeight, first, last } = inputs;
  // A step has a bound, since costs must be pooled even where texture is strong.
  const [x, y] = work.planes(
    AXES.map((axis) =>
      couplingOf(f`min(1, ${settings.matchReach ** -2} + ${settings.matchColour ** -2} * ${jumps[axis]})`),
    ),
  );
  const sumAlong = (axis: Axis, plane: Plane) =>
    work.mean(plane, { axis, coupling: axis === "x" ? x : y, unnormalised: true }, plane);
  // All levels are summed with the same weights, so these are found once.
  const sharpness = sumAlong("y", sumAlong("x", work.plane(1, prior)));
  work.set(sharpness, f`${Math.min(settings.matchSharpness, GREATEST_SHARPNESS) / 32} / ${sharpness}`);
  // The levels of a group, after the last two of the group before.
  const odds = Array.from({ length: LEVELS_AT_ONCE + 2 }, () => work.plane(0, prior));
  const [total, best, disparity, bestFromRight] = work.planes([1e-30, 1e-30, first, 1e-30], prior);
  const hasPartner = (shifted: Operand) =>
    f`abs(x - (${shifted} + ${(prior.width - 1) / 2})) < ${prior.width / 2}`;

  function setCost(cost: Plane, level: number): void {
    const unlike = (name: keyof Texture) => f`abs(${left[name]} - ${shift(right[name], -level, 0)})`;
    work.set(cost, sum(FEATURES.map((name) => f`${FEATURE_WEIGHTS[name]} * ${unlike(name)}`)));
    const favour = f`${priorWeight} * max(0, 1 - square(${level} - ${prior}) * ${(PRIOR_WIDTH * settings.matchTolerance) ** -2})`;
    work.set(cost, f`(${hasPartner(level)} ? min(1, ${cost}) : ${UNSEEN_COST}) - ${favour}`);
  }

  /** Turns a level's cost into its odds. Three levels together make a peak, and their centroid places it between pixels. */
  function keepBest([earlier, before, cost]: readonly Plane[], level: number): void {
    const likelihood = toThe32nd(f`1 - ${sharpness} * ${cost}`);
    work.setAll([cost, total], [likelihood, f`${total} + ${likelihood}`]);
    const peak = f`${cost} + ${before} + ${earlier}`;
    const centroid = f`${level - 1} + (${cost} - ${earlier}) / ${peak}`;
    work.setAll(
      [best, disparity],
      [f`max(${best}, ${peak})`, f`${peak} > ${best} ? ${centroid} : ${disparity}`],
    );
    work.set(bestFromRight, f`max(${bestFromRight}, ${shift(peak, level - 1, 0)})`);
  }

  for (let level = first; level <= last; level += LEVELS_AT_ONCE) {
    const costs = odds.slice(2, 3 + last - level);
    costs.forEach((cost, i) => {
      setCost(cost, level + i);
      sumAlong("x", cost);
    });
    for (const cost of costs) sumAlong("y", cost);
    costs.forEach((_, i) => keepBest(odds.slice(i), level + i));
    odds.unshift(...odds.splice(-2));
    await work.checkpoint(progress((level - first) / (last - first)));
  }

  // A match counts if it stands out, its partner is in the picture, and no other pixel has a better claim to that.
  const mutual = f`min(1, ${best} / ${gather(bestFromRight, f`x - ${disparity} + 0.5`)})`;
  const confidence = work.plane(f`${hasPartner(disparity)} * ${best} / ${total} * ${mutual}`);
  return { disparity, confidence };
}
