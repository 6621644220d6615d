// Two local steps that place an edge better than a mean along rows and columns can.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, greatest, least, shift, sum } from "../../formula/formula";
import { blur } from "../../solver/resample";
import { exceeds } from "../../solver/robust";

const RING = [
  [2, 0],
  [-2, 0],
  [0, 2],
  [0, -2],
  [2, 2],
  [2, -2],
  [-2, 2],
  [-2, -2],
];
/** With the estimate and the result, a pass has room for this many. */
const MOST_BANDS = 6;

export interface RingOptions {
  readonly sigmaR: number;
  readonly sigmaZ: number;
  readonly weight: number;
}

/** Averages each pixel with those nearby that look like it, also across the blurred rim that stops a line. */
export function joinLookalikes(
  work: Workspace,
  z: Plane,
  colours: readonly Plane[],
  options: RingOptions,
): void {
  const every = Math.ceil(colours.length / MOST_BANDS);
  const bands = colours.filter((_, index) => index % every === 0);
  const scales = [f`${every / options.sigmaR ** 2}`, f`${options.sigmaZ ** -2}`];
  const votes = RING.map(([dx, dy]) => {
    const gap = f`${shift(z, dx, dy)} - ${z}`;
    const unlike = sum(bands.map((band) => f`square(${shift(band, dx, dy)} - ${band})`));
    const weight = f`1 / square(1 + ${unlike} * ${scales[0]} + square(${gap}) * ${scales[1]})`;
    return { pull: f`${weight} * ${gap}`, weight };
  });
  const total = sum([1 / options.weight, ...votes.map(({ weight }) => weight)]);
  work.set(z, f`${z} + ${sum(votes.map(({ pull }) => pull))} / ${total}`);
}

export interface SnapOptions {
  readonly share: number;
  readonly gain: number;
  /** Smaller steps than this are left alone. */
  readonly leastStep: number;
  readonly blur: number;
}

const WINDOW = [-2, -1, 0, 1, 2];

/** Blurs, then steepens towards the nearer side: an edge comes out sharp, with a smooth outline. A plane stays. */
export function snapEdges(work: Workspace, z: Plane, options: SnapOptions): void {
  work.scope(() => {
    const column = WINDOW.map((dy) => shift(z, 0, dy));
    const [lows, highs] = work.planes([least(column), greatest(column)]);
    const low = least(WINDOW.map((dx) => shift(lows, dx, 0)));
    const high = greatest(WINDOW.map((dx) => shift(highs, dx, 0)));
    const middle = f`0.5 * (${low} + ${high})`;
    const steep = f`clamp(${middle} + ${options.gain} * (${blur(work, z, options.blur)} - ${middle}), ${low}, ${high})`;
    work.set(
      z,
      f`mix(${z}, ${steep}, ${options.share} * ${exceeds(f`square(${high} - ${low})`, options.leastStep)})`,
    );
  });
}
