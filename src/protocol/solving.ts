// How a result goes from the end that solved it to the other, be that from a page to the host or the reverse.
import { EdgewiseError } from "../model/errors";
import type { PreparedJob } from "../model/job";
import { crop, type FloatRaster, type Raster } from "../model/raster";
import type { SolveResult } from "../model/solve-request";
import { gatherBands } from "./bands";
import type { ResultCalls, Solved, SolvedPart } from "./calls";
import type { CallHooks, Handlers, Peer } from "./peer";
import { shapeOf } from "./state";

/** The rest of the progress bar is for fetching the result. */
const SOLVING_SHARE = 0.9;

/** The same for two jobs that give the same result on one engine. */
export function jobKey(job: PreparedJob<{ readonly id: string }>): string {
  const { task, preset, kind, inPixels, neighbours } = job;
  const ids = Object.entries(job.inputs).map(([name, { id }]) => [name, id]);
  const given = Object.entries(job.parameters).filter(([, value]) => value !== undefined);
  const strokes = job.strokes.map(({ mark, radius, points }) => [mark, radius, points]);
  return JSON.stringify([task, preset, given.sort(), strokes, ids.sort(), kind, inPixels, neighbours]);
}

/** Solves for the other end, and holds the result while that fetches it. */
export function solvingHandlers<Asked>(
  solve: (job: Asked, hooks: Required<CallHooks>) => Promise<SolveResult>,
): Handlers<ResultCalls<Asked>> {
  let held: SolveResult | undefined;
  return {
    async solve({ job }, hooks) {
      held = undefined;
      const result = await solve(job, hooks);
      if (!hooks.signal.aborted) held = result;
      const { output, confidence, ...facts } = result;
      return { ...facts, shapes: { output: shapeOf(output), confidence: confidence && shapeOf(confidence) } };
    },
    solvedRows({ part, region }) {
      const raster = held?.[part];
      if (!raster) throw new EdgewiseError("Nothing has been solved yet.");
      if (region.x + region.width > raster.width || region.y + region.height > raster.height)
        throw new EdgewiseError("The region lies outside the result.");
      return crop(raster, region);
    },
  };
}

/** Has the other end solve, and fetches those of the `parts` that the result has. */
export async function fetchSolved<Asked>(
  other: Pick<Peer<object, ResultCalls<Asked>>, "call">,
  job: Asked,
  parts: readonly SolvedPart[],
  { signal, onProgress }: CallHooks,
): Promise<Solved & { output?: Raster; confidence?: FloatRaster }> {
  const solving = { signal, onProgress: (fraction: number) => onProgress?.(fraction * SOLVING_SHARE) };
  const solved = await other.call("solve", { job }, solving);
  const fetched: Partial<Record<SolvedPart, Raster>> = {};
  for (const [index, part] of parts.entries()) {
    const shape = solved.shapes[part];
    if (!shape) continue;
    fetched[part] = await gatherBands(
      shape,
      (region) => other.call("solvedRows", { part, region }, { signal }),
      {
        onProgress: (fraction) =>
          onProgress?.(SOLVING_SHARE + ((index + fraction) / parts.length) * (1 - SOLVING_SHARE)),
      },
    );
  }
  return { ...solved, output: fetched.output, confidence: fetched.confidence as FloatRaster | undefined };
}
