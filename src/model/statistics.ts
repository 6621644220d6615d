import { BUFFER_BYTES, FIRST, pixelLoops, SECOND } from "./pixel-loops";
import type { Raster, Size } from "./raster";

/** Enough pixels to place a quantile, and few enough to cost nothing beside a solve. */
const PIXELS_SAMPLED = 8192;

/** About `count` positions along a line, spread evenly, that mirror onto themselves. */
export function spreadPositions(length: number, count: number): number[] {
  if (count >= length) return [...Array(length).keys()];
  const half = Math.max(1, Math.floor(count / 2));
  const firstHalf = Array.from({ length: half }, (_, i) => Math.floor(((i + 0.5) * length) / (2 * half)));
  return [...firstHalf, ...firstHalf.map((position) => length - 1 - position).reverse()];
}

function gridOver({ width, height }: Size, pixels: number): [columns: number[], rows: number[]] {
  const rows = spreadPositions(height, Math.sqrt((pixels * height) / width));
  return [spreadPositions(width, pixels / rows.length), rows];
}

/** Calls `visit` on a grid of about `pixels` pixels that covers the raster. */
export function visitGrid(size: Size, pixels: number, visit: (x: number, y: number) => void): void {
  const [columns, rows] = gridOver(size, pixels);
  // Counted loops: this runs once, in the interpreter, where an iterator costs ten times as much.
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) visit(columns[column], rows[row]);
  }
}

/** Several times as fast as the array's own sort. */
export function sortInPlace(values: Float64Array): Float64Array {
  if (values.byteLength > BUFFER_BYTES) return values.sort();
  const { loops, doubles } = pixelLoops();
  doubles.set(values, FIRST / 8);
  const start = loops.sort(FIRST, values.length, SECOND) / 8;
  values.set(doubles.subarray(start, start + values.length));
  return values;
}

export interface Sample {
  readonly sorted: Float64Array;
  /** The share of the samples looked at that were finite. */
  readonly coverage: number;
}

/** The finite values on a grid, which tightens on a sparse map. */
export function sampleGrid(
  raster: Raster,
  channels: readonly number[] = [0],
  wanted = PIXELS_SAMPLED,
): Sample {
  const { width, height, data } = raster;
  for (let pixels = wanted; ; pixels *= 8) {
    const [columns, rows] = gridOver(raster, pixels);
    const values = new Float64Array(columns.length * rows.length * channels.length);
    let count = 0;
    for (const channel of channels) {
      for (const y of rows) {
        for (let column = 0; column < columns.length; column++) {
          const value = data[(y * width + columns[column]) * raster.channels + channel];
          if (value - value === 0) values[count++] = value;
        }
      }
    }
    if (count >= wanted / 4 || pixels > 8 * width * height) {
      return { sorted: sortInPlace(values.subarray(0, count)), coverage: count / values.length };
    }
  }
}

export function sampleFinite(raster: Raster, channels?: readonly number[]): Float64Array {
  return sampleGrid(raster, channels).sorted;
}

export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}
