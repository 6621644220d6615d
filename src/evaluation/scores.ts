// The figures that look at one pixel at a time.
import { millimetresIn, parseUnit } from "../model/depth/units";
import { bitsOf, type FloatRaster } from "../model/raster";
import { sumsOf } from "./kernel";
import { type Metric, type MetricName, metricOf } from "./metrics";

/**
 * The figures of one comparison, which docs/evaluation.md defines. A figure is null where no pixel defines it.
 * With several channels, as in flow, a pixel's error is the length of the difference.
 */
export interface Scores extends Readonly<Record<MetricName, number | null>> {
  /** How many pixels have a true value, and how many of those the result lacks. */
  readonly known: number;
  readonly missing: number;
}

const COMMON = ["mae", "rmse", "bad05", "bad1", "bad2", "bad4", "absRel", "delta1", "coverage"] as const;
export type Figure = (typeof COMMON)[number];

/** The figures that every report holds, however old it is. */
export const FIGURES = COMMON.map(metricOf) as readonly (Metric & { name: Figure })[];

/** Those worth showing for errors in this unit. The thresholds count pixels, and mean nothing in a length. */
export function figuresIn(unit?: string): typeof FIGURES {
  return millimetresIn(parseUnit(unit)) ? FIGURES.filter(({ hasThreshold }) => !hasThreshold) : FIGURES;
}

/** The error where the truth is at least `from` and below the next band's. `mae` and `absRel` are its means. */
export type DepthBand = readonly [from: number, pixels: number, mae: number, absRel: number];

export interface Tally {
  readonly scores: Scores;
  readonly bands: readonly DepthBand[];
  /** Pixels with a positive truth and a result that is not. They have no logarithm and no inverse. */
  readonly notPositive: number;
}

const floatOf = (bits: number): number => new Float32Array(Int32Array.of(bits).buffer)[0];

/** A float's exponent and first bit give the bands 1, 1.5, 2, 3, 4, 6 and so on, the same in every frame. */
const BAND_SHIFT = 22;

export function endOfBand(from: number): number {
  return floatOf(bitsOf(Float32Array.of(from))[0] + (1 << BAND_SHIFT));
}

const share = (part: number, whole: number, scale = 1): number | null =>
  whole > 0 ? (scale * part) / whole : null;
const rootShare = (part: number, whole: number, scale = 1): number | null =>
  whole > 0 ? scale * Math.sqrt(Math.max(part, 0) / whole) : null;

const [RATIO_SUMS, BANDS] = [10, 1 << (31 - BAND_SHIFT)];

/** Of two maps of one size and unit. iMAE and iRMSE take that unit for metres, and no edge is looked at. */
export function tally(result: FloatRaster, truth: FloatRaster): Tally {
  const { channels } = truth;
  const maps = [result.data, truth.data] as const;
  const [known, compared, errors, squares, bad05, bad1, bad2, bad4, outliers] = sumsOf(
    "sumErrors",
    maps,
    channels,
    channels,
    9,
  );
  const ratios =
    channels === 1
      ? sumsOf("sumRatios", maps, 1, BAND_SHIFT, RATIO_SUMS + 3 * BANDS)
      : new Float64Array(RATIO_SUMS);
  const [
    logged,
    delta1,
    delta2,
    delta3,
    relativeSquares,
    logs,
    logSizes,
    logSquares,
    inverses,
    inverseSquares,
  ] = ratios;

  const bands: DepthBand[] = [];
  let [positive, relative] = [0, 0];
  for (let at = RATIO_SUMS; at < ratios.length; at += 3) {
    const pixels = ratios[at];
    if (pixels === 0) continue;
    bands.push([
      floatOf(((at - RATIO_SUMS) / 3) << BAND_SHIFT),
      pixels,
      ratios[at + 1] / pixels,
      ratios[at + 2] / pixels,
    ]);
    positive += pixels;
    relative += ratios[at + 2];
  }
  const scores: Scores = {
    mae: share(errors, compared),
    rmse: rootShare(squares, compared),
    bad05: share(bad05, known, 100),
    bad1: share(bad1, known, 100),
    bad2: share(bad2, known, 100),
    bad4: share(bad4, known, 100),
    d1: channels === 1 ? share(outliers, compared, 100) : null,
    fl: channels === 2 ? share(outliers, compared, 100) : null,
    absRel: share(relative, positive),
    sqRel: share(relativeSquares, positive),
    rmseLog: rootShare(logSquares, logged),
    log10: share(logSizes, logged, Math.LOG10E),
    silog: rootShare(logSquares - logs ** 2 / logged, logged, 100),
    delta1: share(delta1, positive, 100),
    delta2: share(delta2, positive, 100),
    delta3: share(delta3, positive, 100),
    imae: share(inverses, logged, 1000),
    irmse: rootShare(inverseSquares, logged, 1000),
    boundaryF1: null,
    flying: null,
    coverage: share(compared, known, 100),
    known,
    missing: known - compared,
  };
  return { scores, bands, notPositive: positive - logged };
}

/** The map with every pixel missing where `selected` is zero. */
export function onlySelected(map: FloatRaster, selected: Uint8Array): FloatRaster {
  const [data, { channels }] = [map.data.slice(), map];
  for (let pixel = 0; pixel < selected.length; pixel++)
    if (selected[pixel] === 0) data[pixel * channels] = NaN;
  return { ...map, data };
}

/** Scores two maps of one size and unit. With `selected`, only its non-zero pixels count. */
export function score(result: FloatRaster, truth: FloatRaster, selected?: Uint8Array): Scores {
  return tally(result, selected ? onlySelected(truth, selected) : truth).scores;
}
