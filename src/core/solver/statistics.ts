import type { Raster, Size } from "../raster";

/** Enough pixels to place a quantile, and few enough to cost nothing beside a solve. */
export const PIXELS_SAMPLED = 8192;

/** About `count` positions along a line, spread evenly, that mirror onto themselves. */
export function spreadPositions(length: number, count: number): number[] {
  if (count >= length) return [...Array(length).keys()];
  const half = Math.max(1, Math.floor(count / 2));
  const firstHalf = Array.from({ length: half }, (_, i) => Math.floor(((i + 0.5) * length) / (2 * half)));
  return [...firstHalf, ...firstHalf.map((position) => length - 1 - position).reverse()];
}

/** Calls `visit` on a grid of about `pixels` pixels that covers the raster. */
export function visitGrid(
  { width, height }: Size,
  pixels: number,
  visit: (x: number, y: number) => void,
): void {
  const rows = spreadPositions(height, Math.sqrt((pixels * height) / width));
  const columns = spreadPositions(width, pixels / rows.length);
  for (const y of rows) for (const x of columns) visit(x, y);
}

/** A sorted sample of the finite values in these channels. The grid tightens on a sparse map. */
export function sampleFinite(raster: Raster, channels: readonly number[] = [0]): Float64Array {
  const { width, height, data } = raster;
  for (let pixels = PIXELS_SAMPLED; ; pixels *= 8) {
    const values: number[] = [];
    visitGrid(raster, pixels, (x, y) => {
      for (const channel of channels) {
        const value = data[(y * width + x) * raster.channels + channel];
        if (Number.isFinite(value)) values.push(value);
      }
    });
    if (values.length >= PIXELS_SAMPLED / 4 || pixels > 4 * width * height)
      return Float64Array.from(values).sort();
  }
}

export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}
