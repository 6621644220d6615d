import { CancelledError, EdgewiseError } from "../model/errors";
import { type Effect, measureEffect } from "../model/effect";
import { cpuMsOf, GPU_START_MS } from "../model/gpu-start";
import type { Raster } from "../model/raster";
import type { EngineStatus, SolveHooks, TaskRunner, SolveRequest, SolveResult } from "../model/solve-request";
import { findTask } from "../tasks/list";
import { asFailure, type EngineOptions, Engines } from "./engines";
import { DEFAULT_MEMORY_BYTES, type Executor } from "./executor";
import { Memo } from "./memo";
import { prepare, type Prepared } from "./prepare";
import { inMemory, pixelsIn } from "./sources";
import { Turns } from "../model/turns";

export interface RunnerOptions extends EngineOptions {
  /** What opening a device and compiling for it is taken to cost. `auto` leaves cheaper work to the CPU. With 0, it looks for a GPU at once, so that `status` is sure. */
  readonly gpuStartMs?: number;
  /** After this long with no solve, the GPU's memory is given back. */
  readonly idleMs?: number;
  /** The CPU's threads start with the first solve. For a batch, which may solve every scene elsewhere. */
  readonly startsLate?: boolean;
}

const IDLE_MS = 30_000;

/** A job that starts again on the CPU does not move the user's progress bar back. */
function onlyForward(report: SolveHooks["onProgress"]): (fraction: number) => void {
  let furthest = -1;
  return (fraction) => {
    if (fraction > furthest) report?.((furthest = fraction));
  };
}

function effectOf(
  { task, inputs: { depth }, inPixels, wantEffect, previewPixels }: SolveRequest,
  output: Raster,
): Effect | undefined {
  if (!wantEffect || previewPixels !== undefined || findTask(task).output !== "depth") return undefined;
  return depth && inMemory(depth)
    ? measureEffect(depth, output, inPixels ? output.width / depth.width : 1)
    : undefined;
}

class ChoosingRunner implements TaskRunner {
  private readonly memo = new Memo();
  private readonly turns = new Turns();
  /** Of the full solves since the last pause. */
  private cpuMs = 0;
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly engines: Engines,
    private readonly options: RunnerOptions,
  ) {}

  get status(): EngineStatus {
    return this.engines.status;
  }

  solve(request: SolveRequest, hooks: SolveHooks = {}): Promise<SolveResult> {
    return this.turns.take(hooks.signal, async (signal) => {
      clearTimeout(this.idleTimer);
      try {
        const started = performance.now();
        const onProgress = onlyForward(hooks.onProgress);
        const prepared = await prepare(request, this.memo, this.options.memoryBytes ?? DEFAULT_MEMORY_BYTES);
        // A preview must not be the one to wait for a device.
        if (request.previewPixels === undefined)
          this.cpuMs += cpuMsOf(pixelsIn(prepared.size), prepared.plan.derived.iterations ?? 0);
        const result = await this.run(prepared, { signal, onProgress });
        if (signal.aborted) throw new CancelledError();
        onProgress(1);
        const notices = [...this.engines.notices.splice(0), ...result.notices];
        const solveMs = performance.now() - started;
        return { ...result, notices, solveMs, effect: effectOf(request, result.output) };
      } finally {
        await this.engines.closeLost();
        this.releaseWhenIdle();
      }
    });
  }

  release(): Promise<void> {
    const released = this.turns.take(undefined, () => {
      this.cpuMs = 0;
      return this.engines.closeDevices();
    });
    // It is cancelled only by `dispose`, which does the same.
    return released.catch(() => undefined);
  }

  async dispose(): Promise<void> {
    await this.turns.cancelAll();
    clearTimeout(this.idleTimer);
    await this.engines.close();
  }

  /** Under `auto`, the GPU opens once the CPU's work would have paid for that, and hands over for good if it fails. */
  private async run(prepared: Prepared, hooks: SolveHooks): Promise<Omit<SolveResult, "solveMs">> {
    const { engines } = this;
    const { engine: choice, gpuStartMs = GPU_START_MS } = this.options;
    const wantsGpu = choice === "gpu" || engines.hasDevice || this.cpuMs >= gpuStartMs;
    let executor: Executor | undefined;
    try {
      executor = wantsGpu ? await engines.onBest() : engines.onCpu();
      return await executor.run(prepared, hooks, engines.teamOf(executor));
    } catch (error) {
      const { message } = asFailure(error);
      engines.drop(executor);
      if (choice === "gpu" || !wantsGpu || executor?.engine.status.engine === "cpu")
        throw refusal(message, choice);
      await engines.closeLost();
      engines.notices.push(`${message} The job was finished on the CPU.`);
      return this.run(prepared, hooks);
    }
  }

  private releaseWhenIdle(): void {
    if (this.status.engine !== "gpu") return;
    const timer = setTimeout(() => void this.release(), this.options.idleMs ?? IDLE_MS);
    // In Node, it must not keep the process alive.
    (timer as { unref?: () => void }).unref?.();
    this.idleTimer = timer;
  }
}

const refusal = (message: string, choice: RunnerOptions["engine"]): EdgewiseError =>
  new EdgewiseError(choice === "gpu" ? `${message} Choose the engine auto or cpu.` : message);

/**
 * `auto` takes a hardware GPU where that pays, or else the CPU. `gpu` accepts a software adapter, and never falls
 * back. No device is opened before a solve needs it.
 */
export async function openRunner(options: RunnerOptions): Promise<TaskRunner> {
  const engines = new Engines(options);
  try {
    const isDeferred =
      options.engine === "auto" && typeof options.gpu === "function" && options.gpuStartMs !== 0;
    if (!isDeferred) await engines.findLeader();
  } catch (error) {
    throw refusal(asFailure(error).message, options.engine);
  }
  // Its threads start while the caller reads the inputs.
  if (options.startMachine && !options.startsLate && options.engine !== "gpu") engines.onCpu();
  return new ChoosingRunner(engines, options);
}
