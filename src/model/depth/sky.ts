// A renderer's sky: pixels with nothing behind them. They are missing, but unlike holes they are never filled.
import { bitsOf, type DepthKind, type FloatRaster, type Raster } from "../raster";
import { quantile, sampleFinite } from "../statistics";
import { FLOAT_LIMIT, isRendererBackground, type Survey } from "./missing";
import type { FormatName } from "./stored";

/**
 * The sky is a NaN with these bits, so whatever skips missing values skips it too.
 * `set`, `slice` and messages keep the bits; copying by value need not.
 */
const SKY_BITS = 0x7fc05c1e;

/** Makes sky of the pixels where `mask`, of the map's size, is set. */
export function markSky({ data }: FloatRaster, mask: Raster): void {
  const bits = bitsOf(data);
  for (let i = 0; i < bits.length; i++) if (mask.data[i]) bits[i] = SKY_BITS;
}

/** From 0 to 1. */
export function shareOf({ data }: Raster<Uint8Array>): number {
  let count = 0;
  for (let i = 0; i < data.length; i++) count += data[i];
  return count / data.length;
}

/** 1 where a map is sky. Absent if it has none. */
export function skyMask({ width, height, data }: Raster): Raster<Uint8Array> | undefined {
  if (!(data instanceof Float32Array)) return undefined;
  const bits = bitsOf(data);
  const first = bits.indexOf(SKY_BITS);
  if (first < 0) return undefined;
  const mask = new Uint8Array(bits.length);
  for (let i = first; i < bits.length; i++) if (bits[i] === SKY_BITS) mask[i] = 1;
  return { width, height, channels: 1, data: mask };
}

/** A far clip plane is over this many times as far as nine tenths of the scene. It is mostly a power of ten. */
const LEAST_RATIO = { powerOfTen: 10, other: 30 };
/** A nearer plateau may be a wall, in metres or in whole millimetres, or a near object's disparity. */
const LEAST_PLATEAU = { depth: 20, integer: 30_000, anyKind: 100 };
const LEAST_PLATEAU_SHARE = 0.001;
/** Lossy codecs and a depth buffer's rounding leave a plateau this uneven. */
const UNEVENNESS = 1e-4;
const LEAST_INFINITE_SHARE = 0.02;
/** A sensor's holes are ragged: over this share of them lies on their outline, which is also long. */
const MOST_OUTLINE_SHARE = 0.04;
const MOST_OUTLINE_SIDES = 1.5;

export interface SkyClues {
  readonly kind?: DepthKind;
  /** Absent for pixels in memory. */
  readonly format?: FormatName;
  /** The stored values that mark holes. */
  readonly holes: readonly number[];
}

interface Candidate {
  readonly mask: Raster<Uint8Array>;
  readonly sky: number;
  /** The pixels of the sky that touch anything else. */
  readonly outline: number;
  readonly reachesTop: boolean;
  /** Most of the scene touches the sky, as points do that were drawn into an empty depth buffer. */
  readonly surroundsPoints: boolean;
}

const holdsFloats = ({ data }: Raster): boolean =>
  data instanceof Float32Array || data instanceof Float64Array;

/** The values of `from` and above. */
function candidateOf({ width, height, data }: Raster, from: number, holes: readonly number[]): Candidate {
  const isSky = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) if (data[i] >= from && !holes.includes(data[i])) isSky[i] = 1;
  let [sky, outline, scene, besideSky] = [0, 0, 0, 0];
  for (let y = 0, i = 0; y < height; y++) {
    const [up, down] = [y > 0 ? width : 0, y < height - 1 ? width : 0];
    for (let x = 0; x < width; x++, i++) {
      const around =
        isSky[x > 0 ? i - 1 : i] + isSky[x < width - 1 ? i + 1 : i] + isSky[i - up] + isSky[i + down];
      if (isSky[i]) {
        sky++;
        if (around < 4) outline++;
      } else if (data[i] < from) {
        scene++;
        if (around > 0) besideSky++;
      }
    }
  }
  return {
    mask: { width, height, channels: 1, data: isSky },
    sky,
    outline,
    reachesTop: isSky.subarray(0, width).includes(1),
    surroundsPoints: besideSky > scene / 2,
  };
}

/** Specks and thin lines are dropouts. */
const isSolid = ({ sky, outline }: Candidate): boolean => outline < sky / 2;

/** A flat top of the values, if it lies far beyond the others. */
function farPlateau(map: Raster, max: number, { kind, holes }: SkyClues): Candidate | undefined {
  const least = LEAST_PLATEAU[!holdsFloats(map) ? "integer" : kind === "depth" ? "depth" : "anyKind"];
  if (max < least) return undefined;
  const sorted = sampleFinite(map).filter((value) => value > 0 && !holes.includes(value));
  const top = sorted[sorted.length - 1];
  if (!(top >= least)) return undefined;
  const from = top * (1 - UNEVENNESS);
  const scene = sorted.filter((value) => value < from);
  const isPowerOfTen = Math.abs(top / 10 ** Math.round(Math.log10(top)) - 1) < UNEVENNESS;
  const isFar = top > LEAST_RATIO[isPowerOfTen ? "powerOfTen" : "other"] * quantile(scene, 0.9);
  if (!isFar || sorted.length - scene.length < LEAST_PLATEAU_SHARE * sorted.length) return undefined;
  const plateau = candidateOf(map, from, holes);
  return isSolid(plateau) ? plateau : undefined;
}

/** Infinity is also what stereo tools, and PFM files of any kind, write for a hole. */
function infiniteRegion(map: Raster, { kind, format, holes }: SkyClues): Candidate | undefined {
  if (format !== "exr" && kind !== "depth") return undefined;
  const region = candidateOf(map, Infinity, holes);
  const { sky, outline, reachesTop } = region;
  if (!isSolid(region)) return undefined;
  if (format === "exr") return region;
  const isLarge = sky >= LEAST_INFINITE_SHARE * map.data.length;
  const isPlain =
    outline <= Math.max(MOST_OUTLINE_SHARE * sky, MOST_OUTLINE_SIDES * (map.width + map.height));
  return isLarge && isPlain && (reachesTop || format !== "pfm") ? region : undefined;
}

/** 1 where the stored values of a one-channel map stand for the sky. Absent if none do. */
export function findSky(
  map: Raster,
  { max, notFinite }: Survey,
  clues: SkyClues,
): Raster<Uint8Array> | undefined {
  if (clues.kind === "disparity") return undefined;
  const hasMarker =
    holdsFloats(map) && (isRendererBackground(max) || max >= FLOAT_LIMIT) && !clues.holes.includes(max);
  const found = hasMarker
    ? candidateOf(map, Math.min(max, FLOAT_LIMIT), clues.holes)
    : (farPlateau(map, max, clues) ?? (notFinite > 0 ? infiniteRegion(map, clues) : undefined));
  return found?.surroundsPoints ? undefined : found?.mask;
}

/** For a task that needs a distance everywhere: a copy with the sky far behind the scene. */
export function withFarSky(map: Raster, sky: Raster): FloatRaster {
  const far = Math.min(1000 * Math.abs(quantile(sampleFinite(map), 1)), FLOAT_LIMIT / 1000);
  return { ...map, data: Float32Array.from(map.data).map((value, i) => (sky.data[i] ? far : value)) };
}

/** `share` is from 0 to 1. */
export function describeSky(share: number): string {
  return `${Number((100 * share).toPrecision(2))} % of the map was taken for a renderer's sky, and is left without a value.`;
}
