import type { Axis, Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Formula, type Operand, shift, sum } from "../compute/formula/formula";
import type { Size } from "../model/raster";

export type PerAxis<Value = Plane> = Readonly<Record<Axis, Value>>;

export const AXES = ["x", "y"] as const;

export function perAxis<Value>(along: (axis: Axis) => Value): PerAxis<Value> {
  return { x: along("x"), y: along("y") };
}

/** The value this many pixels further along an axis. */
export function ahead(values: Operand, axis: Axis, pixels: number): Formula {
  return axis === "x" ? shift(values, pixels, 0) : shift(values, 0, pixels);
}

/** A pixel's value less that of the pixel before it. */
export function difference(values: Operand, axis: Axis): Formula {
  return f`${values} - ${ahead(values, axis, -1)}`;
}

/** The rise from the pixel before to the pixel after. */
export function across(values: Operand, axis: Axis): Formula {
  return f`${ahead(values, axis, 1)} - ${ahead(values, axis, -1)}`;
}

export function squaredGradient(values: Operand): Formula {
  return f`0.25 * (square(${across(values, "x")}) + square(${across(values, "y")}))`;
}

/** The squared distance from each pixel to the one before it. */
export function jumpsOf(channels: readonly Operand[]): PerAxis<Formula> {
  return perAxis((axis) => sum(channels.map((channel) => f`square(${difference(channel, axis)})`)));
}

/** Something with edges: a jump of `sigma` in it parts two pixels as much as σ_xy of distance does. */
export interface Cue {
  readonly jumps: PerAxis<Operand>;
  readonly sigma: number;
}

/** Keeps a pixel between strong edges tied to its neighbours, and products of couplings out of subnormals. */
const LONGEST_STEP = 14.8;

export const toThe32nd = (x: Operand): Formula => f`square(square(square(square(square(${x})))))`;

/**
 * The domain transform, as the weight exp(-√2 · step) between each pixel and the one before it. Three terms of the
 * series of its 32nd root take half as long as `exp`, and are 1 % high where the weight has fallen to 0.02.
 */
export function couplingOf(squaredStep: Operand): Formula {
  const step = f`sqrt(min(${squaredStep}, ${LONGEST_STEP ** 2 / 2}))`;
  return toThe32nd(f`1 + ${step} * (${step} * ${32 ** -2} - ${Math.SQRT2 / 32})`);
}

/** The size is needed only where there is no cue. */
export function couplings(work: Workspace, sigmaXy: number, cues: readonly Cue[], size?: Size): PerAxis {
  const step = (axis: Axis) =>
    sum([sigmaXy ** -2, ...cues.map(({ jumps, sigma }) => f`${sigma ** -2} * ${jumps[axis]}`)]);
  const [x, y] = work.planes(
    AXES.map((axis) => couplingOf(step(axis))),
    size,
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
  /** Above zero. Absent where all count alike. */
  readonly weights?: Plane;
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

/** Alternates the order of the axes from one step to the next, so that neither is favoured. */
export function inTurn(axes: readonly Axis[], step: number): readonly Axis[] {
  return step % 2 ? axes : axes.map((axis) => (axis === "x" ? "y" : "x"));
}
