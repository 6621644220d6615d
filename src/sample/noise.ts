import { ramp } from "./vector";

/** A number in -0.5..0.5 that depends on three integers alone. */
export function hash(x: number, y: number, z: number): number {
  let bits = Math.imul(x, 0x2c1b3c6d) ^ Math.imul(y, 0x297a2d39) ^ Math.imul(z, 0x1b873593);
  bits = Math.imul(bits ^ (bits >>> 15), 0x45d9f3b);
  bits = Math.imul(bits ^ (bits >>> 13), 0x45d9f3b);
  return (bits >>> 8) / 2 ** 24 - 0.5;
}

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
