// A still life, in metres: x to the right, y up from the table, z away from the camera.
import { landscape, pages, patterned, planks, plaster, speckled, zigzag } from "./paints";
import { ball, block, leaf, mug, ring, rod, vase } from "./shapes";
import { Solid, type Surface } from "./solid";
import type { Vector } from "./vector";

export const WALL_Z = 0.3;
export const TABLE: Surface = { gloss: 0.08, colour: planks(0xdcae78, 0x96602f), normal: () => [0, 1, 0] };
export const WALL: Surface = { gloss: 0, colour: plaster(0xb4cbcd), normal: () => [0, 0, -1] };

function book(cover: number, half: Vector, at: Vector, turn: number): Solid {
  const banded = patterned(speckled(cover, 0.4), speckled(0xe9c877), (x) => {
    const fromEnd = half[0] - Math.abs(x);
    return fromEnd > 0.014 && fromEnd < 0.026 && Math.abs(fromEnd - 0.02) > 0.002;
  });
  const isPaper = (x: number, y: number, z: number): boolean =>
    Math.abs(y) < half[1] - 0.003 && z > 0.004 - half[2] && Math.abs(x) > half[0] - 0.002;
  return new Solid(block(half), patterned(banded, pages(), isPaper), { at, turn });
}

function orange(at: Vector): Solid {
  return new Solid(ball(0.033), speckled(0xf58a1c, 0.35), { at, gloss: 0.35 });
}

/** A stem that rises from `foot`, with leaves on alternate sides. */
function sprig(foot: Vector, lean: number, turn: number, stemLength: number): Solid[] {
  const step = ([x, y, z]: Vector, angle: number, by: number): Vector => {
    const out = Math.sin(angle) * by;
    return [x + out * Math.cos(turn), y + Math.cos(angle) * by, z + out * Math.sin(turn)];
  };
  const leaves = [0, 0.95, -0.95, 1.05, -1.05].map((spread, i) => {
    const at = step(step(foot, lean, stemLength - 0.021 * i), lean + spread, 0.026);
    const green = speckled([0x6aa84f, 0x3f8a4d, 0x57994a][i % 3], 0.45);
    return new Solid(leaf(0.027), green, { at, lean: lean + spread, turn, gloss: 0.25 });
  });
  const stem = { at: step(foot, lean, stemLength / 2), lean, turn };
  return [new Solid(rod(stemLength / 2, 0.002), speckled(0x4a5a2a), stem), ...leaves];
}

function stackingRings(x: number, z: number): Solid[] {
  const rings = [0xd9463e, 0xf2b632, 0x3fa37a, 0x3c7fc4].map((colour, i) => {
    const at: Vector = [x, 0.013 + 0.024 * i, z];
    return new Solid(ring(0.038 - 0.0075 * i, 0.013), speckled(colour), { at, gloss: 0.5 });
  });
  const wood = speckled(0xecd2a4);
  const peg = new Solid(rod(0.02, 0.006), wood, { at: [x, 0.1, z] });
  return [...rings, peg, new Solid(ball(0.014), wood, { at: [x, 0.125, z], gloss: 0.3 })];
}

function framedPrint(at: Vector): Solid {
  const within = (margin: number) => (x: number, y: number) =>
    Math.abs(x) < 0.125 - margin && Math.abs(y) < 0.09 - margin;
  const mounted = patterned(speckled(0xf7f3ea, 0.1), landscape(), within(0.024));
  return new Solid(block([0.125, 0.09, 0.014]), patterned(speckled(0x4a3326), mounted, within(0.009)), {
    at,
  });
}

export function stillLife(): Solid[] {
  const mouth: Vector = [-0.155, 0.155, 0.08];
  const banded = patterned(speckled(0xf4efe6, 0.12), speckled(0xcf4a3c), (x, y, z) => {
    return Math.abs(Math.abs(y - 0.002) - 0.014) < 0.006 && x * x + z * z < 0.04 ** 2;
  });
  return [
    framedPrint([0.17, 0.255, WALL_Z - 0.014]),
    new Solid(vase(), zigzag(0x24508f, 0xf1ede2), { at: [-0.155, 0.08, 0.08], gloss: 0.7 }),
    ...sprig(mouth, -0.5, 0.35, 0.15),
    ...sprig(mouth, 0.02, -0.3, 0.165),
    ...sprig(mouth, 0.62, -0.35, 0.155),
    book(0x2d6a6a, [0.105, 0.017, 0.07], [0.165, 0.017, 0.07], -0.42),
    book(0xa83a32, [0.095, 0.013, 0.064], [0.16, 0.047, 0.075], -0.2),
    book(0x37406e, [0.08, 0.011, 0.056], [0.168, 0.071, 0.075], -0.55),
    new Solid(mug(0.034, 0.034), banded, { at: [0.165, 0.119, 0.07], turn: -0.25, gloss: 0.5 }),
    ...stackingRings(-0.005, -0.04),
    orange([-0.175, 0.033, -0.115]),
    orange([-0.245, 0.033, -0.03]),
    new Solid(ball(0.025), speckled(0x9cc23c, 0.4), { at: [0.105, 0.025, -0.15], gloss: 0.4 }),
    new Solid(rod(0.065, 0.004), speckled(0x2f5fb0), {
      at: [-0.02, 0.004, -0.185],
      lean: Math.PI / 2,
      turn: -0.3,
    }),
  ];
}
