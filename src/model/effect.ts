// What a task did to a depth map, as far as that can be told with no truth.
import { FIRST, pixelLoops, SECOND, THIRD } from "./pixel-loops";
import type { Raster } from "./raster";
import { quantile, sampleFinite, spreadPositions } from "./statistics";

/** A value has moved if it changed by more than this share of itself. */
export const MOVED_BY = 0.05;
/** A flying pixel is further than this share of its value from the surfaces on both sides. */
const FLYING_GAP = 0.03;
/** Of a larger map, evenly spread rows are looked at. */
const MOST_PIXELS = 2 ** 19;

/** All in per cent. */
export interface Effect {
  /** Of the input's pixels, the holes that now have a value. */
  readonly filled: number;
  /** Of the input's values, those that changed by over 5 %. */
  readonly moved: number;
  /** Of the input's pixels, those that lie in the empty space between two surfaces. */
  readonly flyingBefore: number;
  /** The same of the result's pixels. */
  readonly flyingAfter: number;
}

/** Near zero, a share of the value says nothing. A map that crosses zero is measured by its range instead. */
function leastSizeOf(map: Raster): number {
  const sorted = sampleFinite(map);
  const [low, high] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  return low < 0 && high > 0 ? high - low : 0;
}

const rowsOf = ({ width, height }: Raster): number[] => spreadPositions(height, MOST_PIXELS / width);

function flyingInRow({ width, height, data }: Raster, y: number, leastSize: number): number {
  // At the border a pixel stands in for its missing neighbour, and so is not between two.
  const up = y > 0 ? width : 0;
  const down = y < height - 1 ? width : 0;
  const { loops, floats } = pixelLoops();
  floats.set(data.subarray(y * width - up, (y + 1) * width + down), FIRST / 4);
  return loops.countFlying(FIRST + 4 * up, width, 4 * up, 4 * down, FLYING_GAP, leastSize);
}

function flyingInRows(map: Raster, rows: readonly number[], leastSize: number): number {
  return (100 * rows.reduce((sum, y) => sum + flyingInRow(map, y, leastSize), 0)) / (rows.length * map.width);
}

/** The per cent of pixels that lie between their two neighbours along an axis, and over 3 % from both. */
export function flyingShare(map: Raster): number {
  return flyingInRows(map, [...Array(map.height).keys()], leastSizeOf(map));
}

/** Each input pixel is held against the result at its centre. The result's values are `valueScale` times the input's. */
export function measureEffect(input: Raster, result: Raster, valueScale = 1): Effect {
  const leastSize = leastSizeOf(input);
  const centre = (at: number, side: "width" | "height"): number =>
    Math.floor(((at + 0.5) * result[side]) / input[side]);
  const columns =
    result.width === input.width
      ? undefined
      : Int32Array.from({ length: input.width }, (_, x) => centre(x, "width"));
  const rows = rowsOf(input);
  const { loops, floats, doubles } = pixelLoops();
  const counts = doubles.subarray(THIRD / 8).fill(0, 0, 3);
  for (const y of rows) {
    const start = centre(y, "height") * result.width;
    floats.set(input.data.subarray(y * input.width, (y + 1) * input.width), FIRST / 4);
    if (columns)
      for (let x = 0; x < columns.length; x++) floats[SECOND / 4 + x] = result.data[start + columns[x]];
    else floats.set(result.data.subarray(start, start + result.width), SECOND / 4);
    loops.countChanges(FIRST, SECOND, input.width, valueScale, MOVED_BY, leastSize, THIRD);
  }
  const [measured, moved, filled] = counts;
  return {
    filled: (100 * filled) / (rows.length * input.width),
    moved: (100 * moved) / Math.max(1, measured),
    flyingBefore: flyingInRows(input, rows, leastSize),
    flyingAfter: flyingInRows(result, rowsOf(result), leastSize * valueScale),
  };
}

/** A per cent. A handful of flying pixels must not read as none. */
export function formatShare(perCent: number): string {
  return `${perCent >= 1 ? perCent.toFixed(1) : Number(perCent.toPrecision(2))} %`;
}
