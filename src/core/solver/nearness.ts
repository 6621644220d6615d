// The depth tasks work on "nearness": about 0 at the map's median, about 1 from its far end to its near end.
// So units do not matter, float32 does not cancel, and the background is always the smaller value.
import { MISSING } from "../engine/engine";
import { f, type Formula, type Operand } from "../formula/formula";
import type { DepthKind } from "../raster";
import { isKnown } from "./holes";
import type { Survey } from "./survey";

export interface Nearness {
  /** Keeps holes. */
  of(values: Operand): Formula;
  toValues(nearness: Operand): Formula;
  /** The change in value for one unit of nearness, at the median. */
  readonly unit: number;
}

/** Wild values stop here, so that their squares and sums stay finite. */
const WILDEST = 1000;
const LARGEST_VALUE = 1e38;

export function linearNearness({ median, range, kind }: Survey): Nearness {
  const unit = kind === "depth" ? -range : range;
  const [low, high] = [-1, 1].map((side) =>
    Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, median + side * WILDEST * range)),
  );
  return {
    of: (values) =>
      f`${isKnown(values)} ? (clamp(${values}, ${low}, ${high}) - ${median}) * ${1 / unit} : ${MISSING}`,
    toValues: (nearness) => f`clamp(${median} + ${nearness} * ${unit}, ${low}, ${high})`,
    unit,
  };
}

/** With more than this between its nearest and farthest value, a depth is taken to have no true zero. */
const GREATEST_RATIO = 500;

/** Inverse depth where the map is known to be a depth: planes are flat in it, and a sensor's error is even. */
export function perspectiveNearness(survey: Survey, kind?: DepthKind): Nearness {
  const { median, least, low, high, greatest } = survey;
  if (
    kind !== "depth" ||
    !(least > 0 && high > low && greatest < GREATEST_RATIO * least && least > 1e-30 && greatest < 1e30)
  ) {
    return linearNearness(survey);
  }
  const span = median / low - median / high;
  const [nearest, farthest] = [least / 100, greatest * 1.25];
  return {
    of: (values) =>
      f`${isKnown(values)} ? min(${WILDEST}, (${median} / clamp(${values}, ${nearest}, ${farthest}) - 1) * ${1 / span}) : ${MISSING}`,
    toValues: (nearness) => f`${median} / max(1 + ${nearness} * ${span}, ${median / farthest})`,
    unit: -median * span,
  };
}
