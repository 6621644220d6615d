import type { Axis, Plane } from "../engine/engine";
import type { Workspace } from "../engine/workspace";
import { f, type Formula, type Operand, shift, sum } from "../formula/formula";

export type PerAxis<Value = Plane> = Readonly<Record<Axis, Value>>;

export const AXES = ["x", "y"] as const;

/** A pixel's value less that of the pixel before it. */
export function difference(values: Operand, axis: Axis): Formula {
  return f`${values} - ${axis === "x" ? shift(values, -1, 0) : shift(values, 0, -1)}`;
}

/** The squared distance from each pixel to the one before it. */
export function jumpsOf(channels: readonly Operand[]): PerAxis<Formula> {
  const along = (axis: Axis): Formula =>
    sum(channels.map((channel) => f`square(${difference(channel, axis)})`));
  return { x: along("x"), y: along("y") };
}

/** Something with edges: a jump of `sigma` in it parts two pixels as much as σ_xy of distance does. */
export interface Cue {
  readonly jumps: PerAxis<Operand>;
  readonly sigma: number;
}

/** Keeps a pixel between strong edges tied to its neighbours, and products of couplings out of subnormals. */
const LONGEST_STEP = 14;

/** The domain transform, as the weight exp(-√2 · step / σ_xy) between each pixel and the one before it. */
export function couplings(work: Workspace, sigmaXy: number, cues: readonly Cue[]): PerAxis {
  const [x, y] = work.planes(
    AXES.map((axis) => {
      const squared = sum([
        2 / sigmaXy ** 2,
        ...cues.map(({ jumps, sigma }) => f`${2 / sigma ** 2} * ${jumps[axis]}`),
      ]);
      return f`exp(-min(sqrt(${squared}), ${LONGEST_STEP}))`;
    }),
  );
  return { x, y };
}

/** The exponential edge-aware mean along each axis in turn. `target` may be the source. */
export function edgeAwareMean(
  work: Workspace,
  source: Plane,
  links: PerAxis,
  axes: readonly Axis[] = AXES,
  target?: Plane,
): Plane {
  let result = source;
  for (const axis of axes) result = target = work.mean(result, { axis, coupling: links[axis] }, target);
  return result;
}

export interface Weighted {
  readonly values: Plane;
  /** Above zero. */
  readonly weights: Plane;
}

/** In place: the values become their weighted mean, carried along `slopes`, and the weights its total. */
export function weightedMean(
  work: Workspace,
  { values, weights }: Weighted,
  links: PerAxis,
  axes: readonly Axis[] = AXES,
  slopes?: PerAxis,
): void {
  for (const axis of axes) {
    work.mean(
      values,
      { axis, coupling: links[axis], slope: slopes?.[axis], weight: weights, totalWeight: weights },
      values,
    );
  }
}
