import type { SolveResult } from "../../model/solve-request";
import type { PageJob } from "../../protocol/state";
import type { WorkerClient } from "./client";
import { solveJob } from "./jobs";
import type { LayerCache } from "./layers";

/** Few and far apart, since the inputs are reduced anew for each. */
const SIZES = [400_000, 200_000, 100_000, 50_000, 25_000];
const SMALLEST = SIZES[SIZES.length - 1];
const BUDGET_MS = 45;

/** The most pixels that a preview can have within its budget, at the speed of one of this size. */
export function previewPixelsFor(pixels: number, solveMs: number): number {
  return SIZES.find((size) => (size * solveMs) / pixels <= BUDGET_MS) ?? SMALLEST;
}

/** Solves previews, as large as this machine and this task allow. */
export class Previews {
  private pixels = SMALLEST;
  private fittedFor?: string;

  constructor(
    private readonly worker: WorkerClient,
    private readonly layers: LayerCache,
  ) {}

  solve(job: PageJob, previewPixels = this.pixels, signal?: AbortSignal): Promise<SolveResult> {
    return solveJob(this.worker, this.layers, { ...job, previewPixels }, { signal });
  }

  /** Finds the size by timing previews that nobody sees. They also fetch and reduce the inputs, and compile. */
  async fitTo(job: PageJob, signal: AbortSignal): Promise<void> {
    const setting = JSON.stringify([job.task, job.inputs, job.engine, job.preset]);
    if (setting === this.fittedFor) return;
    let pixels = 0;
    for (let next = SMALLEST; next > pixels;) {
      await this.solve(job, next, signal);
      this.pixels = pixels = next;
      next = previewPixelsFor(pixels, (await this.solve(job, pixels, signal)).solveMs);
    }
    this.fittedFor = setting;
  }
}
