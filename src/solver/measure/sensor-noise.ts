import type { Raster } from "../../model/raster";
import { quantile, sortInPlace, visitGrid } from "../../model/statistics";
import type { DepthScale } from "./depth-scale";

/** The standard deviation of a reading, in nearness, as it changes with the nearness. */
export type NoiseModel = (nearness: number) => number;

const PIXELS_SAMPLED = 2000;
const LEAST_ON_A_SIDE = 150;
/** Edges only ever raise the response, so the largest are left out. A mean of the rest sees quantisation too. */
const KEPT = 0.7;
/** That mean for noise of σ = 1. */
const OF_UNIT_NORMAL = 0.4743;
/** Two halves of a map are believed to differ by at most this factor. */
const MOST_RATIO = 3;

function sigmaOf(responses: number[]): number {
  const sorted = sortInPlace(new Float64Array(responses));
  const kept = Math.ceil(KEPT * sorted.length);
  let sum = 0;
  for (let i = 0; i < kept; i++) sum += sorted[i];
  return sum / Math.max(1, kept) / OF_UNIT_NORMAL;
}

/**
 * From the product of the second differences along x and y, which is zero on any plane. They span `stride` pixels,
 * since a camera's noise is alike in neighbouring ones.
 */
export function measureSensorNoise(map: Raster, { nearnessOf }: DepthScale, stride: number): NoiseModel {
  const { data, width, height } = map;
  const bend = (at: number) =>
    nearnessOf(data[at - stride]) - 2 * nearnessOf(data[at]) + nearnessOf(data[at + stride]);
  const down = stride * width;
  const sides = [0, 1].map(() => ({ places: [] as number[], responses: [] as number[] }));
  visitGrid(map, PIXELS_SAMPLED, (x, y) => {
    if (x < stride || y < stride || x >= width - stride || y >= height - stride) return;
    const at = y * width + x;
    const response = Math.abs(bend(at - down) - 2 * bend(at) + bend(at + down)) / 6;
    if (Number.isNaN(response)) return;
    const place = (nearnessOf(data[at - down]) + nearnessOf(data[at + down])) / 2;
    sides[place > 0 ? 1 : 0].places.push(place);
    sides[place > 0 ? 1 : 0].responses.push(response);
  });
  const overall = sigmaOf(sides[0].responses.concat(sides[1].responses));
  if (sides.some(({ places }) => places.length < LEAST_ON_A_SIDE)) return () => overall;
  const [far, near] = sides.map(({ places, responses }) => ({
    place: quantile(sortInPlace(new Float64Array(places)), 0.5),
    sigma: sigmaOf(responses),
  }));
  if (!(far.sigma > 0 && near.sigma > 0)) return () => overall;
  const ratio = Math.min(MOST_RATIO, Math.max(1 / MOST_RATIO, near.sigma / far.sigma));
  return (z) => {
    const along = (z - far.place) / (near.place - far.place) - 0.5;
    return overall * ratio ** Math.min(1, Math.max(-1, along));
  };
}
