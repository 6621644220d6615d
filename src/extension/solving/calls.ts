import type { PreparedJob } from "../../model/job";
import type { Raster } from "../../model/raster";
import type { SolveResult } from "../../model/solve-request";

/** What the extension host asks of a solver thread. */
export interface SolverCalls {
  hold(params: { id: string; raster: Raster }): void;
  /** The inputs are held, and come by their ids. All other rasters are dropped. */
  solve(job: PreparedJob<string>): SolveResult;
}
