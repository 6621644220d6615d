// Do no harm. A matcher's depth edges fall near the guide's edges; a good map's fall on them. Where they do,
// the map knows more than the solver, thin parts and occlusions included.
import type { Axis, Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Formula, greatest, sum } from "../../formula/formula";
import { isKnown, knownOr } from "../../solver/holes";
import { exceeds } from "../../solver/robust";
import {
  ahead,
  AXES,
  difference,
  evenCouplings,
  type PerAxis,
  perAxis,
  weightedMean,
} from "../../solver/transform";
import type { Evidence } from "./evidence";

export interface Subject {
  readonly input: Evidence;
  readonly colour: PerAxis;
  /** As a share of the range. */
  readonly noise: number;
}

export interface Blurred extends Subject {
  /** 0..1: how much the map is deblurred. */
  readonly blurriness: number;
}

interface Test {
  /** A colour edge this many pixels away still counts, if none stronger lies within `rivals`. */
  readonly slack: number;
  readonly rivals: number;
  /** The edges within about this many pixels speak for a pixel. */
  readonly region: number;
}

/** Matchers' maps score 0.2 to 0.4, and structured-light ones 0.65 to 0.8. */
const EXACT = { slack: 0, rivals: 3, region: 30, doubtful: 0.42, faithful: 0.55 };
/** Matchers' maps score 0.3 to 0.5, and true ones that were blurred and bent by a pixel 0.6 to 0.8. */
const LENIENT = { slack: 1, rivals: 6, region: 120, doubtful: 0.47, credible: 0.57 };

/** A depth edge is a step of this share of the range, and well above the noise. */
const LEAST_STEP = 0.04;
const STEP_SHARPNESS = 2.5;
/** The weight of "no edge, no merit" against a pixel of edge. */
const PRESUMPTION = 3e-4;

/**
 * How strong the colour edge under a depth edge is beside the strongest nearby: 0..1, as a regional mean. An edge
 * scores only if it is `sharpness` times as steep as the pixels beside it.
 */
function fidelity(
  work: Workspace,
  { input, colour, noise }: Subject,
  { slack, rivals, region }: Test,
  sharpness = 1,
): Plane {
  return work.scope(() => {
    const steps = perAxis((axis) => {
      const step = difference(input.values, axis);
      return f`${isKnown(f`-abs(${step})`)} ? ${step} : 0`;
    });
    // A step that turns back is the other side of a thin part, and no rival.
    const standsOut = (axis: Axis, times: number) => {
      const beside = [-1, 1].map((side) => f`${steps[axis]} * ${ahead(steps[axis], axis, side)}`);
      return f`square(${steps[axis]}) >= ${times} * ${greatest(beside)}`;
    };
    const isEdge = (axis: Axis) =>
      f`(abs(${steps[axis]}) > ${Math.hypot(LEAST_STEP, 5 * noise)}) * ${standsOut(axis, 1)}`;
    const strongest = (axis: Axis, within: number) =>
      greatest(Array.from({ length: 2 * within + 1 }, (_, i) => ahead(colour[axis], axis, i - within)));
    const edges = AXES.map(isEdge);
    const merits = AXES.map(
      (axis, i) =>
        f`${edges[i]} * ${standsOut(axis, sharpness)} * ${strongest(axis, slack)} / (1e-5 + ${strongest(axis, rivals)})`,
    );
    const count = sum([...edges, PRESUMPTION]);
    const [values, weights] = work.planes([f`${sum(merits)} / ${count}`, count]);
    weightedMean(work, { values, weights }, evenCouplings(work, region, values));
    return values;
  });
}

/** 1 where the map is good enough to stand in for a match that is not sure. A raw matcher only guesses there. */
export function isCredible(work: Workspace, subject: Subject): Formula {
  return f`${fidelity(work, subject, LENIENT)} > ${LENIENT.credible}`;
}

/** The same as a ramp from 0 to 1. */
export function credibility(work: Workspace, subject: Subject): Formula {
  const { doubtful, credible } = LENIENT;
  return f`clamp((${fidelity(work, subject, LENIENT)} - ${doubtful}) * ${1 / (credible - doubtful)}, 0, 1)`;
}

/** Takes back what the solver changed where the input is faithful. `boldness` is above 1 if the user wants more. */
export function keepFaithfulInput(work: Workspace, z: Plane, subject: Blurred, boldness: number): void {
  work.scope(() => {
    const { input, noise } = subject;
    const span = EXACT.faithful - EXACT.doubtful;
    const bar = EXACT.doubtful + span * Math.log2(boldness);
    // To take back a change on a ramp would blur it again.
    const sharpness = 1 + (STEP_SHARPNESS - 1) * subject.blurriness;
    const faithful = f`clamp((${fidelity(work, subject, EXACT, sharpness)} - ${bar}) * ${1 / span}, 0, 1) * min(1, ${input.confidence})`;
    const change = f`${knownOr(input.values, z)} - ${z}`;
    // A change within the noise is denoising, and stays.
    const undone = f`${faithful} * ${exceeds(f`square(${change})`, Math.hypot(0.002, 4 * noise))}`;
    work.set(z, f`${z} + ${change} * (${input.confidence} > 1 ? 1 : ${undone})`);
  });
}
