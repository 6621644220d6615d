// What every preset promises about the pixels of a depth result: which keep their readings, and which stay empty.
import { MISSING, type Plane } from "../../compute/engine";
import type { Workspace } from "../../compute/workspace";
import { f } from "../../compute/formula/formula";
import type { FloatRaster, Raster, Samples } from "../../model/raster";
import { squaredDistance } from "../../solver/distance";
import { cutTo, gridOfSize, nearestOn } from "../../solver/grids";
import { measureSamplingPattern, spacingOf } from "../../solver/measure/sampling-pattern";
import { sampleGrid } from "../../model/statistics";
import { type Problem, MARK, type Plan, type Tile } from "../task";
import { weighEvidence } from "../trust";

/** A small hole has no room for a disc of this radius: a share of the map's side, or of the samples' spacing. */
const SMALL_HOLE = { side: 0.025, spacings: 2, leastPixels: 2 };
const WIDEST_MARGIN = 1024;

/** In pixels of the map. */
function smallHoleRadius(map: Raster): number {
  const { coverage } = sampleGrid(map);
  const spacing = measureSamplingPattern(map, coverage) === "dense" ? 0 : spacingOf(coverage);
  const side = Math.sqrt(map.width * map.height);
  return Math.max(SMALL_HOLE.leastPixels, SMALL_HOLE.side * side, SMALL_HOLE.spacings * spacing);
}

/** 1 in the holes that a disc of this radius can reach: what a morphological closing leaves open. */
function wideHoles(work: Workspace, values: Plane, radius: number): Plane {
  return work.scope(() => {
    const centres = work.scope(() =>
      work.plane(f`${squaredDistance(work, values, radius)} > ${radius ** 2} ? 1 : ${MISSING}`),
    );
    return work.plane(f`${squaredDistance(work, centres, radius)} <= ${radius ** 2}`);
  });
}

interface Emptiness {
  /** 0 leaves every hole. Absent if all are filled. */
  readonly holeRadius?: number;
  readonly reach?: number;
}

/** 1 for each pixel of the tile that stays empty, unless it keeps a reading. */
async function emptyPixels(
  work: Workspace,
  problem: Problem,
  tile: Tile,
  { holeRadius, reach }: Emptiness,
): Promise<Float32Array> {
  const { region, marks } = tile;
  const [map, whole] = [tile.inputs.depth as Raster, problem.maps.depth as Raster];
  const grid = { size: problem.size, region };
  const cells = gridOfSize(grid, whole);
  const [values] = work.upload(cutTo(map, cells));
  const isHole = f`${values} == ${MISSING}`;
  const empty = work.plane(
    holeRadius
      ? f`${isHole} * ${wideHoles(work, values, holeRadius)}`
      : f`${isHole} * ${holeRadius === 0 ? 1 : 0}`,
  );
  if (reach !== undefined) {
    if (marks) work.set(values, f`${work.upload(marks)[0]} == ${MARK.wrong} ? ${MISSING} : ${values}`);
    work.set(empty, f`max(${empty}, ${squaredDistance(work, values, reach)} > ${reach ** 2})`);
  }
  return (await work.download(work.plane(nearestOn(empty, cells, grid), region))).data;
}

export interface Keeping {
  /** Readings stay, to the bit, unless a stroke or their confidence calls them wrong. */
  readonly keepsReadings?: boolean;
  /** Those that a stroke trusts do in any case. */
  readonly keepsTrusted?: boolean;
}

/** Puts back the readings that a stroke trusts, and with `keepsAll` those that nothing calls wrong. */
function restoreReadings(
  result: Float32Array,
  given: Samples,
  keepsAll: boolean,
  marks?: Samples,
  confidence?: Samples,
): void {
  const { none, trusted, wrong } = MARK;
  for (let i = 0; i < result.length; i++) {
    const value = given[i];
    const mark = marks ? marks[i] : none;
    const isKept = mark === trusted || (keepsAll && mark !== wrong && confidence?.[i] !== 0);
    if (isKept && value - value === 0) result[i] = value;
  }
}

export function finishDepth(
  problem: Problem,
  plan: Plan,
  { keepsReadings = false, keepsTrusted = keepsReadings }: Keeping = {},
): Plan {
  const map = problem.maps.depth as Raster;
  const { holes, reach: asked } = problem.parameters;
  const reach = asked === undefined ? undefined : Math.max(1, asked as number);
  const holeRadius = holes === "small" ? smallHoleRadius(map) : holes === "keep" ? 0 : undefined;
  const leavesHoles = holeRadius !== undefined || reach !== undefined;
  if (!leavesHoles && !keepsTrusted) return plan;
  const usesConfidence =
    keepsReadings && problem.maps.confidence && weighEvidence(map, problem.maps.confidence).usesConfidence;
  const sight = Math.max(reach ?? 0, (2 * (holeRadius ?? 0) * problem.size.width) / map.width);
  return {
    ...plan,
    margin: Math.max(plan.margin, Math.min(Math.ceil(sight), WIDEST_MARGIN)),
    async run(work, tile) {
      const outcome = await work.scopeAsync(() => plan.run(work, tile));
      const { data } = outcome.output as FloatRaster;
      const empty = leavesHoles ? await emptyPixels(work, problem, tile, { holeRadius, reach }) : undefined;
      if (empty) for (let i = 0; i < data.length; i++) if (empty[i]) data[i] = NaN;
      if (!keepsTrusted) return outcome;
      const confidence = usesConfidence ? tile.inputs.confidence?.data : undefined;
      if (keepsReadings || tile.marks)
        restoreReadings(
          data,
          (tile.inputs.depth as Raster).data,
          keepsReadings,
          tile.marks?.data,
          confidence,
        );
      return outcome;
    },
  };
}
