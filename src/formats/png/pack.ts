// A PNG's pixel data. pngjs does the same in a call for each sample, and zlib takes four times as long to compress it.
import { BUFFER_BYTES, FIRST, pixelLoops, SECOND, THIRD } from "../../model/pixel-loops";
import type { Raster } from "../../model/raster";
import { checkSize } from "../shared/problems";
import { swapBytes } from "../shared/samples";
import { bufferOf } from "../shared/source";
import { rowsInBlock } from "./pixels";

const ZLIB_HEADER = Buffer.of(0x78, 0x01);
const LAST_BLOCK = Buffer.of(1, 0, 0, 0xff, 0xff);

/** One filter and run-length matching take a fraction of the usual time, for somewhat larger files. */
export function packPixels({ width, height, channels, data }: Raster): Uint8Array {
  const { loops, bytes } = pixelLoops();
  const pixelBytes = channels * data.BYTES_PER_ELEMENT;
  const rowBytes = width * pixelBytes;
  // Only an array from the library can be so wide.
  if (2 * rowBytes > BUFFER_BYTES) checkSize({ width, height });
  const parts: Uint8Array[] = [ZLIB_HEADER];
  let checksum = 1;
  bytes.fill(0, FIRST, FIRST + rowBytes);
  for (let y = 0; y < height; y += rowsInBlock(rowBytes)) {
    const rows = Math.min(rowsInBlock(rowBytes), height - y);
    const [start, end] = [FIRST + rowBytes, FIRST + (rows + 1) * rowBytes];
    bytes.set(bufferOf(data).subarray(y * rowBytes, (y + rows) * rowBytes), start);
    swapBytes(bytes.subarray(start, end), data.BYTES_PER_ELEMENT);
    loops.filterRows(start, SECOND, rows, rowBytes, pixelBytes);
    bytes.copyWithin(FIRST, end - rowBytes, end);
    const length = rows * (rowBytes + 1);
    checksum = loops.adler32(SECOND, length, checksum);
    parts.push(bytes.slice(THIRD, THIRD + loops.deflateBlock(SECOND, length, THIRD)));
  }
  const stream = Buffer.concat([...parts, LAST_BLOCK, Buffer.alloc(4)]);
  stream.writeInt32BE(checksum, stream.length - 4);
  return stream;
}
