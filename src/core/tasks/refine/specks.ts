// Lone wrong pixels would pass for fine depth edges, and hide how faithful the rest of a map is.
import type { Workspace } from "../../engine/workspace";
import { f, least, shift, sum } from "../../formula/formula";
import { isKnown } from "../../solver/holes";
import type { Evidence } from "./evidence";

const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

/** A speck differs from each of its neighbours by this share of the range, and by far more than the noise. */
const LEAST_GAP = 0.015;

/** Gives each speck the value of the surface that it lies in. A wire has a like neighbour, and stays. */
export function removeSpecks(work: Workspace, { values, confidence }: Evidence, noise: number): void {
  const gap = Math.hypot(LEAST_GAP, 5 * noise);
  const pairs = DIRECTIONS.map(([dx, dy]) => [shift(values, dx, dy), shift(values, -dx, -dy)]);
  const nearest = least(pairs.flat().map((neighbour) => f`abs(${neighbour} - ${values})`));
  const agreeing = pairs.map(([a, b]) => f`(abs(${a} - ${b}) < ${gap}) * ${isKnown(a)}`);
  const count = sum(agreeing);
  const surface = f`0.5 * ${sum(pairs.map(([a, b], i) => f`${agreeing[i]} ? ${a} + ${b} : 0`))} / max(1, ${count})`;
  const isSpeck = f`${isKnown(values)} * (${nearest} > ${gap}) * (${count} > 0) * (${confidence} <= 1)`;
  work.set(values, f`${isSpeck} ? ${surface} : ${values}`);
}
