// Do no harm. A matcher's depth edges fall near the guide's edges; a good map's fall on them. Where they do,
// the map knows more than the solver, thin parts and occlusions included, and it is kept.
import type { Axis, Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, greatest, sum } from "../../formula/formula";
import { isKnown, knownOr } from "../../solver/holes";
import { exceeds } from "../../solver/robust";
import { ahead, AXES, difference, type PerAxis, weightedMean } from "../../solver/transform";
import type { Evidence } from "./evidence";

/** A depth edge is a step of this share of the range, and well above the noise. */
const LEAST_STEP = 0.04;
const NEARBY = [-3, -2, -1, 0, 1, 2, 3];
/** The edges within about this many pixels speak for a pixel. */
const REGION = 20;
/** Matchers' maps score 0.2 to 0.4, and structured-light ones 0.6 to 0.8. */
const DOUBTFUL = 0.42;
const FAITHFUL = 0.55;
/** The weight of "no edge, no merit" against a pixel of edge. */
const PRESUMPTION = 1e-3;

export interface FidelityOptions {
  /** As a share of the range. */
  readonly noise: number;
  /** Above 1 if the user asks for more change than usual. */
  readonly boldness: number;
}

export function keepFaithfulInput(
  work: Workspace,
  z: Plane,
  input: Evidence,
  colour: PerAxis,
  { noise, boldness }: FidelityOptions,
): void {
  work.scope(() => {
    const isEdge = (axis: Axis) => {
      const step = f`abs(${difference(input.values, axis)})`;
      return f`(${step} > ${Math.hypot(LEAST_STEP, 5 * noise)}) * ${isKnown(f`-${step}`)}`;
    };
    const onColourEdge = (axis: Axis) =>
      f`${colour[axis]} / (1e-5 + ${greatest(NEARBY.map((by) => ahead(colour[axis], axis, by)))})`;
    const edges = f`${sum(AXES.map(isEdge))} + ${PRESUMPTION}`;
    const [values, weights] = work.planes([
      f`${sum(AXES.map((axis) => f`${isEdge(axis)} * ${onColourEdge(axis)}`))} / ${edges}`,
      edges,
    ]);
    const even = work.plane(Math.exp(-Math.SQRT2 / REGION), z);
    weightedMean(work, { values, weights }, { x: even, y: even });

    const bar = DOUBTFUL + (FAITHFUL - DOUBTFUL) * Math.log2(boldness);
    const faithful = f`clamp((${values} - ${bar}) * ${1 / (FAITHFUL - DOUBTFUL)}, 0, 1) * min(1, ${input.confidence})`;
    const change = f`${knownOr(input.values, z)} - ${z}`;
    // A change within the noise is denoising, and stays.
    const undone = f`${faithful} * ${exceeds(f`square(${change})`, Math.hypot(0.003, 4 * noise))}`;
    work.set(z, f`${z} + ${change} * (${input.confidence} > 1 ? 1 : ${undone})`);
  });
}
