import type { Raster, Size } from "../../core/raster";
import { unpackBits } from "../shared/bits";
import { cutOff } from "../shared/problems";
import { newRaster } from "../shared/samples";

const ESCAPE = { endOfRow: 0, endOfPicture: 1, skip: 2 };
/** The most pixels that a byte of a run stands for. */
const RATIO = 128;

/** The palette indices of an RLE4 or RLE8 picture, in the file's order of rows. */
export function expandRuns(bytes: Uint8Array, size: Size, bits: number): Raster {
  const { width, height } = size;
  if (width * height > bytes.length * RATIO) throw cutOff();
  const raster = newRaster(size, 1, "uint8");
  let [x, y, at] = [0, 0, 0];
  const take = (count: number): Uint8Array => {
    if (at + count > bytes.length) throw cutOff();
    return bytes.subarray(at, (at += count));
  };
  // Writers pad rows, so pixels past the end of one are dropped.
  const next = (count: number) =>
    raster.data.subarray(y * width + Math.min(x, width), y * width + Math.min((x += count), width));

  while (y < height) {
    const [count, value] = take(2);
    if (count > 0) {
      const run = next(count);
      for (let i = 0; i < run.length; i++) run[i] = bits === 8 ? value : i % 2 ? value & 15 : value >> 4;
    } else if (value === ESCAPE.endOfPicture) break;
    else if (value === ESCAPE.endOfRow) [x, y] = [0, y + 1];
    else if (value === ESCAPE.skip) {
      const [right, down] = take(2);
      [x, y] = [x + right, y + down];
    } else unpackBits(take(Math.ceil((value * bits) / 16) * 2), bits, next(value));
  }
  return raster;
}
