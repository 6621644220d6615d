// How a page solves a job, and hands the result to the host.
import { EdgewiseError } from "../../model/errors";
import { type Raster, crop } from "../../model/raster";
import type { SolveRequest, SolveResult } from "../../model/solve-request";
import type { SolvingCalls } from "../../protocol/calls";
import type { CallHooks, Handlers } from "../../protocol/peer";
import { type PageJob, shapeOf } from "../../protocol/state";
import type { WorkerClient } from "./client";
import type { LayerCache } from "./layers";

/** Fetches the job's inputs while the engine opens, then solves in the worker. */
export async function solveJob(
  worker: WorkerClient,
  layers: LayerCache,
  job: PageJob & Pick<SolveRequest, "previewPixels" | "wantConfidence">,
  hooks: CallHooks,
): Promise<SolveResult> {
  if (job.problem) throw new EdgewiseError(job.problem);
  const fetching = Object.entries(job.inputs).map(async ([name, layer]): Promise<[string, Raster]> => [
    name,
    await layers.whole(layer),
  ]);
  const [inputs] = await Promise.all([Promise.all(fetching), worker.status(job.engine)]);
  return worker.solve({ ...job, wantEffect: true, inputs: Object.fromEntries(inputs) }, hooks);
}

/** Solves for the host, and holds the result while the host fetches it in bands. */
export function solvingHandlers(
  solve: (job: PageJob, hooks: Required<CallHooks>) => Promise<SolveResult>,
): Pick<Handlers<SolvingCalls>, "solve" | "solvedRows"> {
  let held: SolveResult | undefined;
  return {
    async solve({ job }, hooks) {
      held = undefined;
      const result = await solve(job, hooks);
      if (!hooks.signal.aborted) held = result;
      const { output, confidence, engine, adapter, iterations, solveMs, source, effect, notices } = result;
      const shapes = { output: shapeOf(output), confidence: confidence && shapeOf(confidence) };
      return { shapes, engine, adapter, iterations, solveMs, source, effect, notices };
    },
    solvedRows({ part, region }) {
      const raster = held?.[part];
      if (!raster) throw new EdgewiseError("Nothing has been solved yet.");
      return crop(raster, region);
    },
  };
}
