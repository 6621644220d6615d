// The local planes of the objective. They vary slowly, so they are fitted on a coarse grid.
import type { Axis, Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Formula, type Operand, sum } from "../compute/formula/formula";
import { regrid, regridBetween, stepBetween } from "./grids";
import type { Level, Round, Units } from "./objective";
import { exceeds, inlier } from "./robust";
import {
  across,
  ahead,
  AXES,
  couplingOf,
  difference,
  type PerAxis,
  perAxis,
  weightedMean,
} from "./transform";

export interface SurfaceGrid {
  readonly level: Level;
  /** On that level: how far each pixel's slope rests on readings. */
  readonly measured: Operand;
}

export interface Surfaces {
  /** The expected rise from the pixel before. A mean that is carried along it keeps a plane flat. */
  readonly slopes: PerAxis;
  /** From 0 to 1: whether a depth edge is near. */
  readonly edges: Plane;
}

/** In steps. A crease this sharp stops the averaging of slopes. */
const CREASE = 12;
/** The middle of a ramp does not bend, so a squared rise counts as this much of a squared bend. */
const RISE_AS_BEND = 0.12;
/** The weight of no slope at all, which decides on a part that is too small to show its own. */
const LEVEL_WEIGHT = 1e-7;

function isInside(plane: Plane, axis: Axis): Formula {
  return axis === "x" ? f`(x > 0) * (x < ${plane.width - 1})` : f`(y > 0) * (y < ${plane.height - 1})`;
}

export function fitSurfaces(
  work: Workspace,
  z: Plane,
  { level, settings: s }: Round,
  { level: coarse, measured }: SurfaceGrid,
  units: Units,
): Surfaces {
  return work.scope(() => {
    const means = regrid(work, z, level.grid, coarse.grid);
    const inSteps = f`1 / square(${units.step(means)})`;
    const bendAlong = (axis: Axis) =>
      f`${isInside(means, axis)} * square(${ahead(means, axis, -1)} + ${ahead(means, axis, 1)} - 2 * ${means}) * ${inSteps}`;
    const [bendX, bendY] = work.planes(AXES.map(bendAlong));
    const bends = { x: bendX, y: bendY };
    const [x, y] = work.planes(
      AXES.map((axis) => {
        const creases = f`(${bends[axis]} + ${ahead(bends[axis], axis, -1)}) * ${CREASE ** -2}`;
        const colour = coarse.guide ? [f`${coarse.guide.jumps[axis]} * ${s.slopeColour ** -2}`] : [];
        return couplingOf(sum([(s.slopeReach * coarse.length) ** -2, creases, ...colour]));
      }),
    );
    const slopes = perAxis((axis) => {
      const before = difference(means, axis);
      const rises = f`(square(${before}) + square(${ahead(before, axis, 1)})) * ${inSteps}`;
      const isFlat = inlier(f`${bends[axis]} + ${(s.slopeBend / s.slopeRise) ** 2} * ${rises}`, s.slopeBend);
      const belief = f`${isInside(means, axis)} * ${measured} * ${isFlat}`;
      const slope = f`${across(means, axis)} * ${0.5 * stepBetween(coarse.grid, level.grid, axis)}`;
      const total = f`${belief} + ${LEVEL_WEIGHT}`;
      const [values, weights] = work.planes([f`${slope} * ${belief} / ${total}`, total]);
      weightedMean(work, { values, weights }, { x, y });
      return regridBetween(work, values, coarse.grid, level.grid, axis);
    });
    const rises = f`${sum(AXES.map((axis) => f`square(${across(means, axis)})`))} * ${inSteps}`;
    const edges = work.plane(exceeds(f`${bendX} + ${bendY} + ${RISE_AS_BEND} * ${rises}`, s.edge));
    return { slopes, edges: regrid(work, edges, coarse.grid, level.grid) };
  });
}
