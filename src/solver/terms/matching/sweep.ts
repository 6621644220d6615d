// A second opinion from the right image: each disparity's matching cost under the edge-aware mean, with the
// input as a prior. Only the running best is kept, so there is no cost volume in memory.
import type { Axis, Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f, gather, greatest, type Operand, shift, sum } from "../../../compute/formula/formula";
import type { Settings } from "../../settings";
import { AXES, couplingOf, type PerAxis, toThe32nd } from "../../transform";
import { GRADIENTS, type Gradients } from "./texture";

export interface SweepInputs {
  readonly left: Gradients;
  readonly right: Gradients;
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
const FEATURE_WEIGHTS = { alongX: 1.55, alongY: 0.7 };
/** The cost of a disparity whose partner is outside the picture: about that of a poor match. */
const UNSEEN_COST = 0.52;
/** The prior favours disparities within this many match tolerances of the input's. */
const PRIOR_WIDTH = 3;
/** Keeps the odds, (1 - sharpness · cost / 32)^32, within float32. */
const GREATEST_SHARPNESS = 28;
/** The levels of a group read the same textures while those are in the processor's cache. */
const LEVELS_AT_ONCE = 4;
/** Where each pair of them starts. A pass has room for the planes of two. */
const PAIRS = [0, 2];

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

  /** Of `level` and the one after it, which share their reading of the left texture. */
  function setCosts(costs: readonly Plane[], level: number): void {
    const costOf = (at: number) => {
      const unlike = GRADIENTS.map(
        (name) => f`${FEATURE_WEIGHTS[name]} * abs(${left[name]} - ${shift(right[name], -at, 0)})`,
      );
      const favour = f`${priorWeight} * max(0, 1 - square(${at} - ${prior}) * ${(PRIOR_WIDTH * settings.matchTolerance) ** -2})`;
      return f`(${hasPartner(at)} ? min(1, ${sum(unlike)}) : ${UNSEEN_COST}) - ${favour}`;
    };
    work.setAll(costs, [costOf(level), costOf(level + 1)]);
  }

  function turnIntoOdds(costs: readonly Plane[]): void {
    const likelihoods = costs.map((cost) => toThe32nd(f`1 - ${sharpness} * ${cost}`));
    work.setAll([...costs, total], [...likelihoods, sum([total, ...likelihoods])]);
  }

  /** Three levels together make a peak. The first of them is `odds[i]`. */
  const peakAt = (i: number) => sum(odds.slice(i, i + 3));

  /** Keeps the better of two peaks, if it beats the best so far. Its centroid places it between pixels. */
  function keepBest(i: number, level: number): void {
    const [one, other] = [peakAt(i), peakAt(i + 1)];
    const peak = f`max(${one}, ${other})`;
    const lean = f`${other} > ${one} ? ${other} + ${odds[i + 3]} - ${odds[i + 1]} : ${odds[i + 2]} - ${odds[i]}`;
    work.setAll(
      [best, disparity],
      [f`max(${best}, ${peak})`, f`${peak} > ${best} ? ${level} + ${lean} / ${peak} : ${disparity}`],
    );
  }

  for (let level = first; level <= last; level += LEVELS_AT_ONCE) {
    const costs = odds.slice(2);
    for (const i of PAIRS) setCosts(costs.slice(i, i + 2), level + i);
    for (const axis of AXES) for (const cost of costs) sumAlong(axis, cost);
    for (const i of PAIRS) {
      turnIntoOdds(costs.slice(i, i + 2));
      keepBest(i, level + i - 1);
    }
    work.set(
      bestFromRight,
      greatest([bestFromRight, ...costs.map((_, i) => shift(peakAt(i), level + i - 1, 0))]),
    );
    odds.unshift(...odds.splice(-2));
    await work.checkpoint(progress((level - first) / (last - first)));
  }

  // A match counts if it stands out, its partner is in the picture, and no other pixel has a better claim to that.
  const mutual = f`min(1, ${best} / ${gather(bestFromRight, f`x - ${disparity} + 0.5`)})`;
  const confidence = work.plane(f`${hasPartner(disparity)} * ${best} / ${total} * ${mutual}`);
  return { disparity, confidence };
}
