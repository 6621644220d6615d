// `best` and `fast` of refine, upsample and fill: find out what made the map, and pose the objective for that.
import { MISSING, type Plane } from "../../compute/engine";
import type { Workspace } from "../../compute/workspace";
import { f } from "../../compute/formula/formula";
import { total } from "../../model/numbers";
import type { Raster } from "../../model/raster";
import { type Grid, gridOfSize, regrid } from "../../solver/grids";
import { FITTED, type Model } from "../../solver/settings";
import { removeHalos, restoreCells } from "../../solver/terms/footprints";
import { matchReadings } from "../../solver/terms/matching";
import { fuseNeighbours } from "../../solver/terms/neighbours";
import type { Readings } from "../../solver/terms/readings";
import { surveyBackground } from "../../solver/wide-holes";
import { type Problem, type Outcome, type Plan, type Tile } from "../task";
import { reportConfidence, weighEvidence } from "../trust";
import { applyStrokes, bounded, flyingGapOf, framesOf, uploadInput, viewOf } from "./input";
import { setUp, type Tables } from "./setup";
import { interpolateCells, type Pyramid, pyramidFor, solveCells, solveReadings } from "./solve";

/** Rounds end on a mean, which leaves even a trusted cell off its reading. This many steps bring it back. */
const RESTORING_STEPS = 4;
/** How far a hole looks for its background: in pixels, in cells of a small map, and in spacings of samples. */
const HOLE_REACH = { pixels: 200, cells: 24, spacings: 8 };
/** Tiles overlap by this many times the widest reach, whose far end edges have mostly cut off. */
const MARGIN_REACHES = 4 / 3;
/** And by this many cells of a small map, since slopes are averaged over a third of that. */
const MARGIN_CELLS = 32;

const during = (from: number, to: number) => (share: number) => from + share * (to - from);

export interface DepthPlan extends Plan {
  readonly models: readonly Model[];
}

/** `tables` is for the fit, and for ablations. */
export function planDepth(problem: Problem, enlarges = false, tables: Tables = FITTED): DepthPlan {
  const map = problem.maps.depth as Raster;
  const setup = setUp(problem, enlarges, tables);
  const { scale, search, spacing, readings, cells } = setup;
  const stages = [readings, cells].filter((stage) => stage !== undefined);
  const { sigmaXy, sigmaR, steps } = stages[stages.length - 1];
  const iterations = total(steps);
  const factor = problem.size.width / map.width;
  const usualReach = enlarges ? HOLE_REACH.cells : HOLE_REACH.pixels * problem.scale;
  const reach = Math.ceil(Math.max(usualReach, HOLE_REACH.spacings * spacing));
  const sight = enlarges || spacing > 0 ? reach : reach / 2;
  const background = surveyBackground(map, {
    reach,
    sight,
    convert: scale.toNearness,
    size: readings?.sizes.at(-1),
  });
  const given = problem.maps.confidence && weighEvidence(map, problem.maps.confidence);
  // A map of unknown kind may be an elevation model, whose steep slopes are ground and not empty space.
  const flyingGap = enlarges && !problem.kind ? undefined : flyingGapOf(scale);
  const matchingEnds = search ? 0.6 : 0;
  const readingsEnd = cells ? (readings ? 0.2 : 0) : 1;

  const { frames, notices } = framesOf(problem, scale);

  function withNeighbours(
    work: Workspace,
    own: Readings,
    grid: Grid,
    { tile, grids, guide }: Pyramid,
  ): Readings {
    const [{ length, schedule, units }] = stages;
    const level = { grid, length, guide: grids[0] === tile ? guide?.[0] : undefined };
    return fuseNeighbours(work, own, { frames, level, sight, scale, settings: schedule(0), units });
  }

  async function run(work: Workspace, tile: Tile): Promise<Outcome> {
    const full = { size: problem.size, region: tile.region };
    const pyramid = pyramidFor(
      work,
      full,
      stages,
      setup.usesGuide ? viewOf(problem, tile, "guide") : undefined,
    );
    const input = uploadInput(work, tile, gridOfSize(full, map), scale, given?.usesConfidence ?? false);
    const { grid } = input;
    const held = input.strokes?.held;
    const keepHeld = (z: Plane) => held && work.set(z, f`${held} ? ${input.values} : ${z}`);
    await work.checkpoint(0);

    const pair = search && {
      views: [viewOf(problem, tile, "guide"), viewOf(problem, tile, "right")] as const,
      grid,
      jumps: pyramid.guide![0].jumps,
      range: search,
      scale,
    };
    const matched =
      pair && (await matchReadings(work, input, pair, stages[0].schedule(0), during(0, matchingEnds)));
    const own = matched?.readings ?? input;
    const { values, confidence } = frames.length > 0 ? withNeighbours(work, own, grid, pyramid) : own;
    if (values !== input.values) applyStrokes(work, { values, confidence }, input);
    const progress = during(matchingEnds, readingsEnd);
    let z = readings
      ? await solveReadings(work, { grid, values, confidence, held }, background, {
          pyramid,
          stage: readings,
          flyingGap,
          progress,
        })
      : background.fill(work, values, grid.region);
    matched?.polish(z);
    keepHeld(z);
    if (cells) {
      const { hole } = cells.schedule(0);
      const firmness = readings ? 1 : f`clamp(${confidence}, ${hole}, 1)`;
      const small = {
        grid,
        footprint: cells.footprint,
        averagesDepth: enlarges && scale.isInverse,
        values: z,
        confidence: firmness,
        noisiness: cells.noisiness,
      };
      const how = { pyramid, stage: cells, flyingGap, progress: during(readingsEnd, 1) };
      z = cells.relief
        ? interpolateCells(work, small, full, cells.relief === "averaged")
        : await solveCells(work, small, f`${firmness} > ${hole}`, how);
      if (scale.isInverse) removeHalos(work, z, full, small);
      if (!enlarges) keepHeld(z);
      else if (held) restoreCells(work, z, full, small, held, RESTORING_STEPS);
    }

    // A trusted cell's mean may need pixels beyond it.
    const isFree = enlarges ? (held ? 1 : 0) : f`${input.values} == ${MISSING}`;
    work.set(
      z,
      f`${scale.toValues(bounded(z, scale, isFree))} * ${enlarges && problem.inPixels ? factor : 1}`,
    );
    return {
      output: await work.download(z),
      confidence: problem.wantConfidence
        ? await reportConfidence(work, problem, regrid(work, confidence, grid, full))
        : undefined,
      iterations,
      notices: [...(given?.notices ?? []), ...setup.notices, ...notices],
    };
  }

  const widestReach = Math.max(...stages.map((stage) => stage.widestReach));
  return {
    models: stages.map(({ model }) => model),
    source: setup.source,
    derived: { sigmaXy, sigmaR, iterations },
    margin: Math.ceil(
      Math.max(
        enlarges ? Math.max(sight, MARGIN_CELLS) * Math.max(factor, 2) : sight,
        MARGIN_REACHES * widestReach,
      ) + (search?.longest ?? 0),
    ),
    planes: search ? 30 : 24,
    run,
  };
}
