// Minimises the objective of objective.ts by a short, fixed schedule of rounds, from coarse to fine. The robust
// scales narrow from round to round, so that early rounds outvote outliers and late ones keep edges.
import type { Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Operand, sum } from "../compute/formula/formula";
import { regrid } from "./grids";
import type { DataTerm, Level, Pull, Round, Units } from "./objective";
import type { Schedule } from "./settings";
import { chooseSides, landFlyingPixels, steepenEdges } from "./sides";
import { fitSurfaces, type SurfaceGrid, type Surfaces } from "./surfaces";
import { ahead, AXES, couplingOf, difference, inTurn, type PerAxis, weightedMean } from "./transform";

export interface Objective {
  readonly terms: readonly DataTerm[];
  /** One for each round. */
  readonly levels: readonly Level[];
  /** The reweighted means of each round. */
  readonly steps: readonly number[];
  readonly schedule: Schedule;
  readonly surfaces: SurfaceGrid;
  readonly units: Units;
  /**
   * Readings that mix the two sides of an edge cannot place it, but can check it. So sides are then chosen before
   * each round's means, and otherwise after them.
   */
  readonly mixesSides: boolean;
  /** A pixel this far from both its neighbours is flying. Absent where a steep slope may be real. */
  readonly flyingGap?: (z: Plane) => Operand;
}

/** The domain transform, with the estimate's distance from its local plane as one more channel. */
function linksOf(
  work: Workspace,
  z: Plane,
  { slopes, edges }: Surfaces,
  round: Round,
  units: Units,
): PerAxis {
  const { level, settings: s } = round;
  const [x, y] = work.planes(
    AXES.map((axis) => {
      const rise = difference(z, axis);
      const jump = f`(${rise} - ${slopes[axis]}) / ${units.step(f`${z} - 0.5 * ${rise}`)}`;
      const colourWeight = f`${s.colour ** -2} * (0.5 * (${edges} + ${ahead(edges, axis, -1)}) + ${s.texture})`;
      const colour = level.guide ? [f`${colourWeight} * ${level.guide.jumps[axis]}`] : [];
      return couplingOf(
        sum([
          (s.reach * level.length * (axis === "x" ? s.alongRows : 1)) ** -2,
          f`square(${jump}) * ${s.jump ** -2}`,
          ...colour,
        ]),
      );
    }),
  );
  work.release(edges);
  return { x, y };
}

/** Moves `z` to the weighted mean of what the terms ask. Their total weight is left in `weights`. */
function pullTowards(
  work: Workspace,
  z: Plane,
  pulls: readonly Pull[],
  inertia: number,
  weights?: Plane,
): void {
  const total = sum([inertia, ...pulls.map(({ weight }) => weight)]);
  const push = sum(pulls.map(({ target, weight }) => f`${weight} * (${target} - ${z})`));
  const pulled = f`${z} + ${push} * (1 / ${total})`;
  if (weights) work.setAll([z, weights], [pulled, total]);
  else work.set(z, pulled);
}

function runRound(work: Workspace, z: Plane, index: number, objective: Objective): void {
  const { levels, units, mixesSides } = objective;
  const round = {
    level: levels[index],
    settings: objective.schedule(levels.length > 1 ? index / (levels.length - 1) : 1),
  };
  const hasRing = round.settings.ringRadius > 0;
  const surfaces = fitSurfaces(work, z, round, objective.surfaces, units);
  const { slopes } = surfaces;
  // Such readings cover every pixel alike.
  const weights = mixesSides ? undefined : work.allocate(z);
  if (mixesSides && index > 0) {
    if (hasRing) chooseSides(work, z, slopes, round, units);
    if (round.settings.steepen > 0) steepenEdges(work, z, round, units);
  }
  work.scope(() => {
    let links = mixesSides ? linksOf(work, z, surfaces, round, units) : undefined;
    const terms = objective.terms.map((term) => term(z, round));
    for (let step = 0; step < objective.steps[index]; step++) {
      work.scope(() =>
        pullTowards(
          work,
          z,
          terms.map((term) => term()),
          round.settings.inertia,
          weights,
        ),
      );
      links ??= linksOf(work, z, surfaces, round, units);
      weightedMean(work, { values: z, weights }, links, inTurn(AXES, index + step + 1), slopes);
    }
  });
  if (!mixesSides && hasRing) chooseSides(work, z, slopes, round, units, weights);
  if (index < levels.length - 1 || !objective.flyingGap) return;
  // A pixel that lands may leave its neighbour flying.
  for (let pass = 0; pass < 3; pass++) landFlyingPixels(work, z, slopes, objective.flyingGap(z));
}

/** `start` lies on the first level, and is used up. The result lies on the last. */
export async function minimise(
  work: Workspace,
  start: Plane,
  objective: Objective,
  progress: (share: number) => number,
): Promise<Plane> {
  const { levels } = objective;
  const costs = levels.map(({ grid }) => grid.size.width ** 2);
  const total = costs.reduce((a, b) => a + b);
  let [z, done] = [start, 0];
  for (const [index, level] of levels.entries()) {
    if (index > 0 && levels[index - 1].grid !== level.grid) {
      const coarse = z;
      z = regrid(work, coarse, levels[index - 1].grid, level.grid);
      work.release(coarse);
    }
    work.scope(() => runRound(work, z, index, objective));
    await work.checkpoint(progress((done += costs[index]) / total));
  }
  return z;
}
