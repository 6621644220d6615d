// Lone wrong pixels would pass for fine depth edges, and hide how faithful the rest of a map is.
import { MISSING } from "../../engine/engine";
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
  const gap = f`${Math.hypot(LEAST_GAP, 5 * noise)}`;
  // Planes repeat their border, where a pixel would pass for its own neighbour.
  const inColumns = [f`x > 0`, f`1`, f`x < ${values.width - 1}`];
  const inRows = [f`y > 0`, f`1`, f`y < ${values.height - 1}`];
  const none = f`${MISSING}`;
  const neighbour = (dx: number, dy: number) =>
    f`${inColumns[dx + 1]} * ${inRows[dy + 1]} ? ${shift(values, dx, dy)} : ${none}`;
  const pairs = DIRECTIONS.map(([dx, dy]) => [neighbour(dx, dy), neighbour(-dx, -dy)]);
  const nearest = least(pairs.flat().map((other) => f`abs(${other} - ${values})`));
  const agreeing = pairs.map(([a, b]) => f`(abs(${a} - ${b}) < ${gap}) * ${isKnown(a)}`);
  const count = sum(agreeing);
  const total = sum(pairs.flatMap((pair, index) => pair.map((other) => f`${agreeing[index]} * ${other}`)));
  const isSpeck = f`${isKnown(values)} * (${nearest} > ${gap}) * (${count} > 0) * (${confidence} <= 1)`;
  work.set(values, f`${isSpeck} ? 0.5 * ${total} / max(1, ${count}) : ${values}`);
}
