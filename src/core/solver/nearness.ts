// The depth tasks work on "nearness": about 0 at the map's median, about 1 from its far end to its near end.
// So units do not matter, float32 does not cancel, and the background is always the smaller value.
import { MISSING } from "../engine/engine";
import { f, type Formula, type Operand } from "../formula/formula";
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
