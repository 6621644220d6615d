import type { Raster } from "../raster";
import type { Interpretation } from "./interpretation";
import type { Hint } from "./meaning";
import type { Survey } from "./missing";
import { type FileDescription, isFloat } from "./stored";

const SAMPLES = 4096;

function sampleIndices(length: number): number[] {
  const count = Math.min(SAMPLES, length);
  return Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}

/** Swapped floats get their exponent from low mantissa bits, so most are tiny or huge. */
function floatsLookSwapped(data: Float32Array): boolean {
  const sizes = sampleIndices(data.length)
    .map((i) => Math.abs(data[i]))
    .filter((size) => size > 0 && size < Infinity);
  return sizes.filter((size) => size < 1e-15 || size > 1e15).length > sizes.length * 0.4;
}

/** A real map changes little from one pixel to the next; with its bytes swapped it jumps. */
function integersLookSwapped(data: Uint16Array): boolean {
  const swap = (code: number): number => ((code & 0xff) << 8) | (code >> 8);
  let [smootherSwapped, steps, lowBytes] = [0, 0, 0];
  for (const i of sampleIndices(data.length - 1)) {
    const [a, b] = [data[i], data[i + 1]];
    if (a === b || !a || !b) continue;
    steps++;
    // Eight-bit values scaled by 256 also step by whole high bytes, but leave the low one empty.
    lowBytes |= a & 0x3f;
    if (Math.abs(swap(a) - swap(b)) * 16 < Math.abs(a - b)) smootherSwapped++;
  }
  return steps >= 32 && lowBytes !== 0 && smootherSwapped > steps * 0.8;
}

export function byteOrderHint({ data }: Raster, asked: Interpretation): Hint | undefined {
  const swapped =
    data instanceof Float32Array
      ? floatsLookSwapped(data)
      : data instanceof Uint16Array && integersLookSwapped(data);
  if (!swapped) return undefined;
  const message = "The values look absurd, as if the byte order were wrong. Try swapping the bytes.";
  return { message, fix: { swapBytes: !asked.swapBytes } };
}

/** For a float map whose zeros were taken as values without the user saying so. */
export function zeroHint({ data }: Raster, file: FileDescription, found: Survey): Hint | undefined {
  const share = found.zeros / data.length;
  const marksHolesOtherwise = found.notFinite > 0 || file.metadata.noData !== undefined;
  if (!isFloat(file.sampleType) || marksHolesOtherwise || found.min < 0) return undefined;
  if (share < 0.01 || share === 1) return undefined;
  const message = `${Math.round(share * 100)} % of the pixels are exactly 0 and count as values. If they are holes, set zero to missing.`;
  return { message, fix: { zeroIsMissing: true } };
}
