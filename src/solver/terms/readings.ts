// Readings at single pixels, as a matcher, a depth camera or a lidar gives them. They are mostly right, and else
// lie on another surface.
import type { Axis, Plane } from "../../compute/engine";
import type { Workspace } from "../../compute/workspace";
import { f, type Formula, type Operand } from "../../compute/formula/formula";
import { type Grid, regrid } from "../grids";
import type { DataTerm, Round, Units } from "../objective";
import { LEAST_WEIGHT } from "../robust";
import { AXES, couplingOf, edgeAwareMean, weightedMean } from "../transform";

export interface Readings {
  /** In nearness. */
  readonly values: Plane;
  /** 0 in a hole. */
  readonly confidence: Plane;
}

/** Geman and McClure's weight, with a scale of its own on each side. */
function agreement(residual: Operand, nearer: number, farther: number): Formula {
  return f`1 / square(1 + square(${residual} * (${residual} > 0 ? ${1 / nearer} : ${1 / farther})))`;
}

/**
 * Lowers the confidence of readings that stand out from those around them, and of those beside a hole. In a dense
 * map, the background that stands in a hole is one of those around.
 */
export function doubtOutliers(
  work: Workspace,
  { values, confidence }: Readings,
  { level, settings: s }: Round,
  units: Units,
  isDense: boolean,
): void {
  work.scope(() => {
    const step = (axis: Axis) => {
      const spatial = (s.doubtReach * level.length * (axis === "x" ? s.alongRows : 1)) ** -2;
      return level.guide ? f`${spatial} + ${level.guide.jumps[axis]} * ${s.doubtColour ** -2}` : spatial;
    };
    const [x, y] = work.planes(
      AXES.map((axis) => couplingOf(step(axis))),
      values,
    );
    const links = { x, y };
    const [around, weights] = work.planes([values, f`${confidence} + ${isDense ? 1 : LEAST_WEIGHT}`]);
    weightedMean(work, { values: around, weights }, links);
    const excess = f`(${values} - ${around}) / ${units.step(f`max(${values}, ${around})`)}`;
    let belief = agreement(excess, s.doubtNear, s.doubtFar);
    if (s.besideHole > 0) {
      work.set(weights, f`${confidence} == 0`);
      belief = f`${belief} * exp(${-s.besideHole} * ${edgeAwareMean(work, weights, links, AXES, weights)})`;
    }
    work.set(confidence, f`${confidence} * (${belief} + 1e-6)`);
  });
}

interface Reduced extends Readings {
  /** The share of holes. */
  readonly empty: Operand;
}

/** The readings on each grid, as weighted means. */
function reduce(work: Workspace, readings: Readings, grids: readonly Grid[], holeWeight: number): Reduced[] {
  const { values, confidence } = readings;
  const reduced: Reduced[] = [{ ...readings, empty: f`${confidence} == 0` }];
  if (grids.length === 1) return reduced;
  let sums = work.planes([
    f`${values} * (${confidence} > 0 ? ${confidence} : ${holeWeight})`,
    confidence,
    reduced[0].empty,
  ]);
  for (let i = 1; i < grids.length; i++) {
    const finer = sums;
    sums = finer.map((plane) => regrid(work, plane, grids[i - 1], grids[i]));
    const [total, trusted, empty] = sums;
    const means = work.plane(f`${total} / max(${trusted} + ${holeWeight} * ${empty}, 1e-30)`);
    reduced.push({ values: means, confidence: trusted, empty });
    work.release(...(i === 1 ? finer : [finer[0]]));
  }
  work.release(sums[0]);
  return reduced;
}

/**
 * Σ c ρ(z − reading). A hole reads as the background beside it, at a low weight, so what no reading reaches
 * falls back on that and does not hang between surfaces. `grids` run from the readings' own
 * to ever coarser ones, and `start` lies on that of the first round.
 */
export function readingsTerm(
  work: Workspace,
  readings: Readings,
  grids: readonly Grid[],
  first: Round,
  units: Units,
): { term: DataTerm; start: Plane } {
  const reduced = reduce(work, readings, grids, first.settings.hole);
  const term: DataTerm = (z, { level, settings: s }) => {
    const { values, confidence, empty } = reduced[grids.indexOf(level.grid)];
    const agrees = agreement(
      f`(${values} - ${z}) / ${units.step(z)}`,
      s.tolerance / s.skew,
      s.tolerance * s.skew,
    );
    return () => ({ target: values, weight: f`(${confidence} + ${s.hole} * ${empty}) * ${agrees}` });
  };
  return { term, start: work.plane(reduced[grids.indexOf(first.level.grid)].values) };
}
