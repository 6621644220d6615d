import type { Raster, Samples } from "../raster";
import { quantile, visitGrid } from "./statistics";

/** A sensor's noise, as a standard deviation that may grow or fall with the value. */
export interface Noise {
  /** At the value `centre`. */
  readonly sigma: number;
  readonly centre: number;
  /** The change in ln σ for one unit of value. */
  readonly growth: number;
}

const PIXELS_SAMPLED = 4096;

/** Edges only ever raise the response, so a low quantile of it is the safer measure. */
const SHARE = 0.4;
const SHARE_OF_UNIT_NORMAL = 0.5244;

/** The product of the second differences along x and y: zero on any plane, with the noise's own variance. */
function roughness(data: Samples, at: number, right: number, down: number): number {
  const corners =
    data[at - down - right] + data[at - down + right] + data[at + down - right] + data[at + down + right];
  const sides = data[at - right] + data[at + right] + data[at - down] + data[at + down];
  return Math.abs(corners - 2 * sides + 4 * data[at]) / 6;
}

/** Measured on each side of the median value. `floor` is the least noise that is believed. */
export function measureNoise(map: Raster, median: number, floor: number, channel = 0): Noise {
  const { data, width, height, channels } = map;
  const down = width * channels;
  const sides = [0, 1].map(() => ({ values: [] as number[], responses: [] as number[] }));
  visitGrid(map, PIXELS_SAMPLED, (x, y) => {
    if (x < 1 || y < 1 || x > width - 2 || y > height - 2) return;
    const at = y * down + x * channels + channel;
    const response = roughness(data, at, channels, down);
    if (!Number.isFinite(response)) return;
    const value = (data[at - channels] + data[at + channels] + data[at - down] + data[at + down]) / 4;
    const side = sides[value > median ? 1 : 0];
    side.values.push(value);
    side.responses.push(response);
  });
  const at = (values: number[], share: number): number => quantile(Float64Array.from(values).sort(), share);
  const sigmaOf = (responses: number[]): number =>
    Math.hypot(floor, (at(responses, SHARE) || 0) / SHARE_OF_UNIT_NORMAL);
  if (sides.some(({ values }) => values.length < 200)) {
    return { sigma: sigmaOf(sides.flatMap(({ responses }) => responses)), centre: median, growth: 0 };
  }
  const [low, high] = sides.map(({ values, responses }) => ({
    value: at(values, 0.5),
    sigma: sigmaOf(responses),
  }));
  return {
    sigma: Math.sqrt(low.sigma) * Math.sqrt(high.sigma),
    centre: (low.value + high.value) / 2,
    growth: Math.log(high.sigma / low.sigma) / (high.value - low.value),
  };
}
