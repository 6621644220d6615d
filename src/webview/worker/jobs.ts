import { EdgewiseError } from "../../model/errors";
import type { Raster } from "../../model/raster";
import type { SolveRequest, SolveResult } from "../../model/solve-request";
import type { CallHooks } from "../../protocol/peer";
import type { PageJob } from "../../protocol/state";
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
