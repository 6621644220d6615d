// The depth solver works on nearness: 0 at the map's median, and larger towards the camera. In a depth it is
// inverse depth, in which planes are flat. So units do not matter, and float32 does not cancel.
import { MISSING } from "../../compute/engine";
import { f, type Formula, type Operand } from "../../compute/formula/formula";
import type { DepthKind, Raster } from "../../model/raster";
import { quantile } from "../../model/statistics";
import { type Survey, surveyMap } from "../survey";

export interface DepthScale {
  /** As given, or else as judged from the map. */
  readonly kind: DepthKind;
  /** A step of 0.01 at nearness z is 0.01 · (1 + z) in inverse depth, and a hundredth of the range otherwise. */
  readonly isInverse: boolean;
  /** The change in value for one unit of nearness, unless that is inverse. */
  readonly unit: number;
  /** The map's own range over the one that nearness counts in. */
  readonly compression: number;
  /** The share of the pixels that have a value. */
  readonly coverage: number;
  /** The nearness of the 1st and the 99th percentile. */
  readonly bulk: readonly [far: number, near: number];
  /** The nearness of the extremes, wild values apart. */
  readonly extremes: readonly [far: number, near: number];
  /** How far a slope may lead into a hole. */
  readonly limits: readonly [far: number, near: number];
  readonly survey: Survey;
  /** NaN for a hole or a wild value. */
  readonly nearnessOf: (value: number) => number;
  /** `nearnessOf` on an engine, where a hole or a wild value becomes MISSING. */
  readonly toNearness: (values: Operand) => Formula;
  readonly toValues: (nearness: Operand) => Formula;
}

/** A value is wild if it lies this many times the map's own magnitude from the median. */
const WILD = 30;
/** More than this share beyond that are part of the scene. Far in a depth, that may be the view from a window. */
const MOST_WILD = { usual: 0.02, far: 0.0002 };
const LARGEST = 1e37;
/** In a hole, a slope may lead this share of the range beyond the extremes, or this many times as far in a depth. */
const OVERSHOOT = { share: 0.15, factor: 2 };

/** The values that are believed. One such as -9999 would otherwise set the scale of everything. */
function fenceOf(sorted: Float64Array, kind?: DepthKind): [number, number] {
  const [low, median, high] = [0.15, 0.5, 0.85].map((share) => quantile(sorted, share));
  const magnitude = Math.max(high - low, Math.abs(median));
  if (magnitude === 0) return [-LARGEST, LARGEST];
  const spared = (share: number) =>
    Math.min(Math.max(1, Math.floor(share * sorted.length)), (sorted.length - 1) >> 1);
  const [first, last] = [
    spared(MOST_WILD.usual),
    sorted.length - 1 - spared(MOST_WILD[kind === "depth" ? "far" : "usual"]),
  ];
  const below = kind === "depth" && low > 0 ? low / WILD : median - WILD * magnitude;
  const above = median + WILD * magnitude;
  return [
    sorted[first] < below ? -LARGEST : Math.max(below, -LARGEST),
    sorted[last] > above ? LARGEST : Math.min(above, LARGEST),
  ];
}

/** Of the values that are not wild. */
export function surveyDepth(map: Raster, kind?: DepthKind): Survey {
  const survey = surveyMap(map, kind);
  const [lowest, highest] = fenceOf(survey.sorted, kind);
  if (survey.least < lowest || survey.greatest > highest) {
    const data = Float32Array.from(map.data, (value) => (value < lowest || value > highest ? NaN : value));
    if (data.some(Number.isFinite)) return surveyMap({ ...map, data }, kind);
  }
  return survey;
}

/** `leastRange` is for maps whose errors have a size of their own, however flat the scene. */
export function depthScaleOf(survey: Survey, kind?: DepthKind, leastRange = 0): DepthScale {
  const { least, greatest } = survey;
  const isInverse = kind === "depth" && least > 1e-30 && greatest < 1e30 && greatest < 1e6 * least;
  return scaleWith(
    survey,
    isInverse,
    Math.max(survey.range, leastRange) * (survey.kind === "depth" ? -1 : 1),
  );
}

function scaleWith(survey: Survey, isInverse: boolean, unit: number): DepthScale {
  const { median, least, greatest, low, high, coverage } = survey;
  const of = (value: number) => (isInverse ? median / value - 1 : (value - median) / unit);
  const span = (a: number, b: number) => [Math.min(of(a), of(b)), Math.max(of(a), of(b))] as const;
  const slack = OVERSHOOT.share * Math.abs(unit);
  // A map with no negative value gets none, nor a zero that would read as a hole.
  const floor = Math.max(least - slack, least < 0 ? -LARGEST : least / 2);
  return {
    kind: survey.kind,
    isInverse,
    unit,
    compression: isInverse ? 1 : survey.range / Math.abs(unit),
    coverage,
    bulk: span(low, high),
    extremes: span(least, greatest),
    limits: span(floor, Math.min(LARGEST, isInverse ? OVERSHOOT.factor * greatest : greatest + slack)),
    survey,
    // It runs thousands of times in the interpreter, where a further call would double its time.
    nearnessOf: (value) =>
      value >= least && value <= greatest ? (isInverse ? median / value - 1 : (value - median) / unit) : NaN,
    toNearness(values) {
      const inside = f`clamp(${values}, ${least}, ${greatest})`;
      const nearness = isInverse ? f`${median} / ${inside} - 1` : f`(${inside} - ${median}) * ${1 / unit}`;
      return f`${inside} == ${values} ? ${nearness} : ${MISSING}`;
    },
    toValues: (z) => (isInverse ? f`${median} / (1 + ${z})` : f`${median} + ${z} * ${unit}`),
  };
}

/** Another view, or a few points, may miss what is nearest and farthest. That may lie this many times beyond them. */
const BEYOND = 4;

/** The same nearness, for values well beyond those of the map. */
export function widened({ survey, isInverse, unit }: DepthScale): DepthScale {
  const { least, greatest, range } = survey;
  const ends =
    least > 0
      ? { least: least / BEYOND, greatest: greatest * BEYOND }
      : { least: least - range, greatest: greatest + range };
  return scaleWith({ ...survey, ...ends }, isInverse, unit);
}
