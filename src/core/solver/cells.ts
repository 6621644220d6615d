import type { Axis, Taps } from "../engine/engine";
import { crop, type Raster, type Region, type Size } from "../raster";
import { area, type Kernel, type Placement, type Resampling, tapsOf } from "./resample";

/** The low-resolution cells under a tile, and the ways between the two grids. */
export interface Cells {
  /** Which of the cells they are. */
  readonly region: Region;
  /** Cuts them from a raster of the low resolution. */
  cut<Low extends Raster>(low: Low): Raster<Low["data"]>;
  /** The sensor: each cell's mean of the tile's pixels. */
  readonly means: Resampling;
  spread(kernel: Kernel): Resampling;
  /** Like `spread`, to the points halfway between each pixel and the one before it along `axis`. */
  spreadBetween(kernel: Kernel, axis: Axis): Taps;
}

interface Line extends Placement {
  readonly first: number;
  readonly cells: number;
  readonly pixels: number;
}

/** Which part of its cell a reading comes from. */
export interface Footprint {
  /** A share of the cell's side. */
  readonly aperture: number;
  /** How far its middle lies before the cell's, in cells. */
  readonly lead: Readonly<Record<Axis, number>>;
}

export const WHOLE_CELL: Footprint = { aperture: 1, lead: { x: 0, y: 0 } };

function lineOf(allCells: number, allPixels: number, firstPixel: number, pixels: number, lead: number): Line {
  const first = Math.floor((firstPixel * allCells) / allPixels);
  const cells = Math.ceil(((firstPixel + pixels) * allCells) / allPixels) - first;
  const step = allCells / allPixels;
  return { first, cells, pixels, start: firstPixel * step - first + lead, step };
}

export function cellsUnder(region: Region, low: Size, full: Size, { aperture, lead } = WHOLE_CELL): Cells {
  const x = lineOf(low.width, full.width, region.x, region.width, lead.x);
  const y = lineOf(low.height, full.height, region.y, region.height, lead.y);
  const means = ({ pixels, cells, start, step }: Line) =>
    tapsOf(area(Math.max(Math.min(1, 1 / step), aperture / step)), pixels, cells, {
      start: -start / step,
      step: 1 / step,
    });
  const whole = x.cells === low.width && y.cells === low.height;
  const covered = { x: x.first, y: y.first, width: x.cells, height: y.cells };
  return {
    region: covered,
    cut: (raster) => (whole ? raster : crop(raster, covered)),
    means: { x: means(x), y: means(y) },
    spreadBetween(kernel, axis) {
      const { cells, pixels, start, step } = axis === "x" ? x : y;
      return tapsOf(kernel, cells, pixels, { start: start - step / 2, step });
    },
    spread: (kernel) => ({
      x: tapsOf(kernel, x.cells, x.pixels, x),
      y: tapsOf(kernel, y.cells, y.pixels, y),
    }),
  };
}

/** Cells of at most `side` pixels, which lie alike under every tile. */
export function cellsOfSide(side: number, region: Region, full: Size): Cells {
  const low = { width: Math.ceil(full.width / side), height: Math.ceil(full.height / side) };
  return cellsUnder(region, low, full);
}
