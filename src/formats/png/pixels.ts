import { FIRST, pixelLoops, SECOND } from "../../model/pixel-loops";
import type { Raster, Size } from "../../model/raster";
import { unpackBits } from "../shared/bits";
import { inflateExactly } from "../shared/inflate";
import { damaged } from "../shared/problems";
import { decodeSamples, newRaster, newSamples } from "../shared/samples";

/** As many as stay in the processor's cache, and at least one. */
export const rowsInBlock = (rowBytes: number): number => Math.ceil(2 ** 17 / rowBytes);

/** Undoes the filters in place. Each row is a filter's number and then `rowBytes` bytes, and loses the number. */
function unfilter(stream: Uint8Array, height: number, rowBytes: number, pixelBytes: number): void {
  const { loops, bytes } = pixelLoops();
  bytes.fill(0, SECOND, SECOND + rowBytes);
  for (let y = 0; y < height; y += rowsInBlock(rowBytes)) {
    const rows = Math.min(rowsInBlock(rowBytes), height - y);
    const [start, end] = [SECOND + rowBytes, SECOND + (rows + 1) * rowBytes];
    bytes.set(stream.subarray(y * (rowBytes + 1), (y + rows) * (rowBytes + 1)), FIRST);
    const unknown = loops.unfilterRows(FIRST, start, rows, rowBytes, pixelBytes);
    if (unknown) throw damaged(`a row has the unknown filter ${unknown}`);
    stream.set(bytes.subarray(start, end), y * rowBytes);
    bytes.copyWithin(SECOND, end - rowBytes, end);
  }
}

export interface PixelLayout extends Size {
  readonly bits: number;
  readonly channels: number;
  readonly interlaced: boolean;
}

/** The first column and row of each pass, and the steps between its columns and its rows. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function passesOf({ width, height, bits, channels, interlaced }: PixelLayout) {
  return (interlaced ? ADAM7 : [[0, 0, 1, 1]])
    .map(([x, y, xStep, yStep]) => {
      const [columns, rows] = [Math.ceil((width - x) / xStep), Math.ceil((height - y) / yStep)];
      const rowBytes = Math.ceil((columns * channels * bits) / 8);
      return { x, y, xStep, yStep, columns, rows, rowBytes, length: rows * (rowBytes + 1) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
}

/** The samples of the joined IDAT chunks, before any palette. */
export function decodePixels(compressed: Uint8Array, layout: PixelLayout): Raster {
  const { width, bits, channels } = layout;
  const passes = passesOf(layout);
  let bytes = inflateExactly(
    compressed,
    passes.reduce((sum, { length }) => sum + length, 0),
  );
  const type = bits === 16 ? "uint16" : "uint8";
  const raster = newRaster(layout, channels, type);

  for (const { x, y, xStep, yStep, columns, rows, rowBytes, length } of passes) {
    unfilter(bytes, rows, rowBytes, Math.ceil((channels * bits) / 8));
    if (bits >= 8 && !layout.interlaced) {
      decodeSamples(bytes, type, false, raster.data);
      break;
    }
    const line = newSamples(type, columns * channels);
    for (let row = 0; row < rows; row++) {
      const packed = bytes.subarray(row * rowBytes);
      if (bits < 8) unpackBits(packed, bits, line);
      else decodeSamples(packed, type, false, line);
      const start = ((y + row * yStep) * width + x) * channels;
      if (xStep === 1) raster.data.set(line, start);
      else
        for (let i = 0; i < line.length; i++)
          raster.data[start + (i - (i % channels)) * xStep + (i % channels)] = line[i];
    }
    bytes = bytes.subarray(length);
  }
  return raster;
}
