import type { SolveResult } from "../../core/solving";
import type { Job } from "../../protocol/state";
import { WorkerClient } from "./client";
import type { Layers } from "./layers";
import { solveJob } from "./solve-job";

/** Few and far apart, since the inputs are reduced anew for each. */
const SIZES = [400_000, 200_000, 100_000, 50_000, 25_000];
const BUDGET_MS = 45;
/** Larger inputs are not worth a second copy. */
const MOST_PIXELS_COPIED = 8_000_000;

/** The most pixels that a preview can have within its budget, at the speed of a full solve. */
export function previewPixelsFor(pixels: number, solveMs: number): number {
  return SIZES.find((size) => (size * solveMs) / pixels <= BUDGET_MS) ?? SIZES[SIZES.length - 1];
}

/** Solves previews, as large as this machine and this task allow. */
export class Previews {
  /** On the CPU they get their own worker, so that none waits for a stale solve to notice its end. */
  private readonly own = new WorkerClient();
  private worker: WorkerClient;
  private pixels = SIZES[SIZES.length - 1];
  private readyFor?: string;

  constructor(
    private readonly shared: WorkerClient,
    private readonly layers: Layers,
  ) {
    this.worker = shared;
  }

  solve(job: Job): Promise<SolveResult> {
    return solveJob(this.worker, this.layers, { ...job, previewPixels: this.pixels }, {});
  }

  /** Solves one that nobody sees, so that the first move of a slider finds the inputs reduced. */
  prepare(job: Job, { output, solveMs, engine }: SolveResult): void {
    const setting = JSON.stringify([job.task, job.preset, job.inputs, engine]);
    if (setting === this.readyFor) return;
    const pixels = output.width * output.height;
    this.readyFor = setting;
    this.pixels = previewPixelsFor(pixels, solveMs);
    this.worker = engine === "cpu" && pixels <= MOST_PIXELS_COPIED ? this.own : this.shared;
    this.solve(job).catch(() => undefined);
  }
}
