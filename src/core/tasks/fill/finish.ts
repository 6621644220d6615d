import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Formula, gather } from "../../formula/formula";
import type { FloatRaster, Raster } from "../../raster";
import { nearestKnown } from "../../solver/holes";
import { type Job, MARK, type Plan, type Tile } from "../task";

/** Squared distances stay exact in float32 up to about here. Beyond it they only need to be large. */
const FAR = 1e5;

/**
 * The squared distance to a measured pixel. Each column's is exact, and a row combines its columns by jumps
 * of falling length, in which a pixel takes over a neighbour's nearest column if that is nearer than its own.
 */
function squaredDistance(work: Workspace, measured: Plane, reach: number): Formula {
  const vertical = work.scope(() => {
    const [above, below] = nearestKnown(work, measured, "y");
    return work.plane(f`square(min(min(${above.distance}, ${below.distance}), ${FAR}))`);
  });
  const through = (column: Formula | Plane) => f`square(x - ${column}) + ${gather(vertical, column)}`;
  const nearest = work.plane(f`x`, measured);
  const longest = 2 ** Math.floor(Math.log2(Math.min(reach, measured.width)));
  const jumps = Array.from({ length: Math.log2(longest) + 1 }, (_, i) => longest / 2 ** i);
  for (const jump of [...jumps, 2, 1]) {
    for (const side of [-jump, jump]) {
      const rival = gather(nearest, f`x + ${side}`);
      work.set(nearest, f`${through(rival)} < ${through(nearest)} ? ${rival} : ${nearest}`);
    }
  }
  return through(nearest);
}

async function beyondReach(work: Workspace, { inputs, marks }: Tile, reach: number): Promise<Float32Array> {
  const [measured] = work.upload(inputs.depth as Raster);
  if (marks) work.set(measured, f`${work.upload(marks)[0]} == ${MARK.wrong} ? ${MISSING} : ${measured}`);
  return (await work.download(work.plane(f`${squaredDistance(work, measured, reach)} > ${reach ** 2}`))).data;
}

/** What every preset promises: measured values stay, to the bit, and nothing is filled beyond the reach. */
export function finishFill(job: Job, plan: Plan): Plan {
  const reach = job.parameters.reach as number | undefined;
  return {
    ...plan,
    margin: Math.max(plan.margin, Math.min(Math.ceil(reach ?? 0), 1024)),
    async run(work, tile) {
      const outcome = await work.scopeAsync(() => plan.run(work, tile));
      const { data } = outcome.output as FloatRaster;
      const given = (tile.inputs.depth as Raster).data;
      const empty = reach === undefined ? undefined : await beyondReach(work, tile, Math.max(1, reach));
      for (let i = 0; i < data.length; i++) {
        const mark = tile.marks?.data[i];
        const kept = mark === MARK.trusted || (!job.parameters.smooth && mark !== MARK.wrong);
        if (kept && Number.isFinite(given[i])) data[i] = given[i];
        else if (empty?.[i]) data[i] = NaN;
      }
      return outcome;
    },
  };
}
