import { CancelledError } from "../../model/errors";
import type { PreparedJob } from "../../model/job";
import type { Raster } from "../../model/raster";
import type { SolveHooks, SolveResult } from "../../model/solve-request";
import { jobKey } from "../../protocol/solving";
import type { HeldPixels, Solve } from "./threads";

interface Running {
  readonly result: Promise<SolveResult>;
  readonly controller: AbortController;
  readonly waiting: Set<SolveHooks>;
}

const copyOf = <Given extends Raster>(raster: Given): Given => ({ ...raster, data: raster.data.slice() });

/** Solves each of a document's jobs once, for its pages and its saves alike, and keeps the last result. */
export class SharedSolves {
  private readonly running = new Map<string, Running>();
  private last?: { readonly key: string; readonly result: SolveResult };

  constructor(private readonly solveAnew: Solve) {}

  /** For a save, whose encoder takes the samples away. */
  readonly solveCopy: Solve = async (job, hooks) => {
    const { output, confidence, ...facts } = await this.solve(job, hooks);
    return {
      ...facts,
      output: copyOf(output),
      confidence: job.wantConfidence ? confidence && copyOf(confidence) : undefined,
    };
  };

  /** All who ask get the same rasters. The solve is cancelled once no one waits for it. */
  solve(job: PreparedJob<HeldPixels>, { signal, onProgress }: SolveHooks): Promise<SolveResult> {
    if (signal?.aborted) return Promise.reject(new CancelledError());
    const key = jobKey(job);
    if (this.last?.key === key) return Promise.resolve(this.last.result);
    const { result, controller, waiting } = this.running.get(key) ?? this.start(key, job);
    const waiter = { onProgress };
    waiting.add(waiter);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        signal?.removeEventListener("abort", leave);
        reject(new CancelledError());
        if (!waiting.delete(waiter) || waiting.size > 0) return;
        this.running.delete(key);
        controller.abort();
      };
      signal?.addEventListener("abort", leave);
      result.then(resolve, reject).finally(leave);
    });
  }

  private start(key: string, job: PreparedJob<HeldPixels>): Running {
    const controller = new AbortController();
    const waiting = new Set<SolveHooks>();
    const result = this.solveAnew(
      { ...job, wantConfidence: true, wantEffect: true },
      {
        signal: controller.signal,
        onProgress: (fraction) => waiting.forEach(({ onProgress }) => onProgress?.(fraction)),
      },
    ).then((result) => (this.last = { key, result }).result);
    const running = { result, controller, waiting };
    this.running.set(key, running);
    return running;
  }
}
