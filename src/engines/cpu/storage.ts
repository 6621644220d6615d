import type { Size } from "../../core/raster";

export interface Block {
  readonly address: number;
  readonly bytes: number;
}

/** Where a plane lies in WebAssembly memory. */
export interface Storage extends Block, Size {
  readonly stride: number;
}

export const CACHE_LINE = 64;

export const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

/** Rows are an odd number of cache lines apart, so that a column does not crowd into one cache set. */
export function layoutOf({ width, height }: Size): Omit<Storage, "address"> {
  const stride = (Math.ceil((4 * width) / CACHE_LINE) | 1) * CACHE_LINE;
  return { width, height, stride, bytes: stride * roundUp(height, 4) };
}

const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);

export function floatBits(value: number): number {
  asFloat[0] = value;
  return asBits[0];
}
