// Runs the loops of scoring on two maps, a block at a time.
import { BLOCK, FIRST, pixelLoops, SECOND, THIRD } from "../model/pixel-loops";

type Maps = readonly [result: Float32Array, truth: Float32Array];

function load([result, truth]: Maps, from: number, length: number): void {
  const { floats } = pixelLoops();
  floats.set(result.subarray(from, from + length), FIRST / 4);
  floats.set(truth.subarray(from, from + length), SECOND / 4);
}

/** The first `count` sums of a loop. `channels` keeps a pixel's samples in one block. */
export function sumsOf(
  loop: "sumErrors" | "sumRatios",
  maps: Maps,
  channels: number,
  parameter: number,
  count: number,
): Float64Array {
  const { loops, doubles } = pixelLoops();
  const sums = doubles.subarray(THIRD / 8, THIRD / 8 + count).fill(0);
  const block = BLOCK - (BLOCK % channels);
  for (let from = 0; from < maps[1].length; from += block) {
    const length = Math.min(block, maps[1].length - from);
    load(maps, from, length);
    loops[loop](FIRST, SECOND, length, parameter, THIRD);
  }
  return sums.slice();
}

/** Visits at least the pixels that, in either map, are over `ratio` from their neighbour `step` further on. */
export function visitSteps(maps: Maps, step: number, ratio: number, visit: (pixel: number) => void): void {
  const { loops, integers } = pixelLoops();
  const found = integers.subarray(THIRD / 4);
  for (let from = 0; from < maps[1].length - step; from += BLOCK) {
    const length = Math.min(BLOCK, maps[1].length - step - from);
    load(maps, from, length + step);
    // The kernel rounds to float32, and must miss none for that.
    const count = loops.findSteps(FIRST, SECOND, length, step, ratio * (1 - 1e-6), THIRD);
    for (let at = 0; at < count; at++) visit(from + found[at]);
  }
}
