// Solves on the CPU, on threads of the extension host. Unlike a page, it can share memory among them.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { CancelledError, EdgewiseError, messageOf } from "../../model/errors";
import { mapValues, type PreparedJob } from "../../model/job";
import type { Raster } from "../../model/raster";
import type { SolveHooks, SolveResult } from "../../model/solve-request";
import { type Message, Peer } from "../../protocol/peer";
import { transferablesOf } from "../codec/calls";
import type { SolverCalls } from "./calls";

/** Pixels that another thread holds. Two with one id are the same. */
export interface HeldPixels {
  readonly id: string;
  /** A copy to give away. */
  whole(): Promise<Raster>;
}

export type Solve = (job: PreparedJob<HeldPixels>, hooks: SolveHooks) => Promise<SolveResult>;

/** WebAssembly's memory never shrinks, so only the end of a thread gives it back. */
const IDLE_MS = 30_000;

class SolverThread {
  hasEnded = false;
  private readonly worker: Worker;
  private readonly peer = new Peer<object, SolverCalls>(
    (message) => this.worker.postMessage(message, transferablesOf(message)),
    {},
  );
  private held = new Set<string>();

  constructor(script: string) {
    this.worker = new Worker(script);
    this.worker.on("message", (message: Message) => this.peer.receive(message));
    this.worker.on("error", (error) => this.end(messageOf(error)));
    this.worker.on("exit", (code) => this.end(`exit code ${code}`));
    this.worker.unref();
  }

  async solve(job: PreparedJob<HeldPixels>, hooks: SolveHooks): Promise<SolveResult> {
    for (const input of Object.values(job.inputs)) {
      if (this.held.has(input.id)) continue;
      await this.peer.call("hold", { id: input.id, raster: await input.whole() });
      this.held.add(input.id);
    }
    if (hooks.signal?.aborted) throw new CancelledError();
    const inputs = mapValues(job.inputs, ({ id }) => id);
    this.held = new Set(Object.values(inputs));
    return this.peer.call("solve", { ...job, inputs }, hooks);
  }

  stop(): void {
    this.hasEnded = true;
    void this.worker.terminate();
  }

  private end(reason: string): void {
    this.hasEnded = true;
    this.peer.close(new EdgewiseError(`The solver stopped (${reason}). Run the task again.`));
  }
}

/** Each solve under way has a thread, so that no tab waits for another. The last one used stays warm for a while. */
export class SolverThreads {
  private spare?: SolverThread;
  private idle?: NodeJS.Timeout;

  constructor(
    private readonly script = join(__dirname, "solver-thread.js"),
    private readonly idleMs = IDLE_MS,
  ) {}

  readonly solve: Solve = (job, hooks) => {
    const thread = this.take();
    return thread.solve(job, hooks).finally(() => this.keep(thread));
  };

  /** Lets a thread start while the inputs are read. */
  expectSolve(): void {
    this.keep(this.take());
  }

  private take(): SolverThread {
    const { spare } = this;
    this.spare = undefined;
    clearTimeout(this.idle);
    return spare && !spare.hasEnded ? spare : new SolverThread(this.script);
  }

  private keep(thread: SolverThread): void {
    this.spare?.stop();
    this.spare = thread;
    clearTimeout(this.idle);
    this.idle = setTimeout(() => thread.stop(), this.idleMs).unref();
  }
}

export const solverThreads = new SolverThreads();
