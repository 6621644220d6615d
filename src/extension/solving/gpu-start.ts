import { cpuMsOf, GPU_START_MS } from "../../model/gpu-start";
import type { PreparedJob } from "../../model/job";
import type { Size } from "../../model/raster";
import { jobKey } from "../../protocol/solving";

/** A task derives the true count only as it plans its solve. */
const USUAL_ITERATIONS = { best: 4, fast: 2, paper: 300 };

/** Adds up what a page's jobs would cost on the CPU. */
export class GpuStart {
  private cpuMs = 0;
  private readonly leftToCpu = new Set<string>();

  /** A job gets the same answer each time, so a page and a save agree on where it is solved. */
  paysFor(job: PreparedJob<{ readonly id: string; readonly known?: { readonly info: Size } }>): boolean {
    const key = jobKey(job);
    if (this.leftToCpu.has(key)) return false;
    const pixels = Object.values(job.inputs).map(({ known }) =>
      known ? known.info.width * known.info.height : 0,
    );
    this.cpuMs += cpuMsOf(
      Math.max(...pixels),
      Number(job.parameters.iterations ?? USUAL_ITERATIONS[job.preset]),
    );
    if (this.cpuMs < GPU_START_MS) this.leftToCpu.add(key);
    return !this.leftToCpu.has(key);
  }
}
