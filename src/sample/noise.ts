import { hash } from "../core/hash";
import { ramp } from "./vector";

/** Smooth noise in -0.5..0.5, with features one unit wide. */
export function noise(x: number, y: number): number {
  const i = Math.floor(x);
  const j = Math.floor(y);
  const across = ramp(0, 1, x - i);
  const down = ramp(0, 1, y - j);
  const top = hash(i, j, 0) * (1 - across) + hash(i + 1, j, 0) * across;
  const bottom = hash(i, j + 1, 0) * (1 - across) + hash(i + 1, j + 1, 0) * across;
  return top + (bottom - top) * down;
}
