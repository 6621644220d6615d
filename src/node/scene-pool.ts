// Deals a batch's scenes to threads. For small frames that beats sharing each pass of one solve, because the
// decoding, the measuring and the encoding then run on every core too.
import { existsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Scoring } from "../evaluation/protocol";
import { readPictureSize } from "../formats";
import { EdgewiseError, messageOf } from "../model/errors";
import type { FileInput } from "../model/job";
import type { SolveHooks } from "../model/solve-request";
import { Turns } from "../model/turns";
import type { PathHost } from "../pipeline/batch/folder";
import type { Outcome } from "../pipeline/batch/review";
import type { BatchRunner } from "../pipeline/batch/run";
import { type SceneOrder, solveScene } from "../pipeline/batch/solve";
import type { Frame, Outcome as FrameOutcome } from "../pipeline/evaluate/frame";
import type { FileToWrite } from "../pipeline/ports";
import { type Message, Peer } from "../protocol/peer";
import { disk } from "./disk";
import { openFile } from "./open-file";

export interface SceneCalls {
  solve(order: SceneOrder): Outcome;
  score(params: { frame: Frame; scoring: Scoring }): FrameOutcome[];
}

/** Only the main thread hears of Ctrl-C, and can then discard what is half written. */
export interface PoolCalls {
  write(files: readonly FileToWrite<string>[]): void;
}

/** Full HD. A larger scene is solved alone, with each pass shared, so that memory does not grow with the cores. */
const MOST_PIXELS = 1920 * 1088;
/** With room to spare for what a thread takes on such scenes. */
const BYTES_A_THREAD = 2 ** 30;
/** While one scene is solved, the others wait for the disk. */
const SCENES_A_THREAD = 3;
/** Fewer are done before threads have started and warmed up. */
const LEAST_SCENES_A_THREAD = 2;

export async function areSmall(inputs: readonly FileInput[]): Promise<boolean> {
  const sizes = inputs.map(async ({ address }) => readPictureSize(await openFile(address), address));
  return Promise.all(sizes).then(
    (all) => all.every(({ width, height }) => width * height <= MOST_PIXELS),
    () => false,
  );
}

function threadsThatFit(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / BYTES_A_THREAD)));
}

interface Thread {
  readonly worker: Worker;
  readonly peer: Peer<PoolCalls, SceneCalls>;
  scenes: number;
}

export interface ScenePoolOptions {
  /** By default one for each core that has the memory. With one, as for a GPU, `host` solves every scene. */
  readonly threads?: number;
  readonly script?: string;
}

/** Threads that start as they are needed. */
export class SceneThreads {
  readonly size: number;
  readonly lanes: number;
  private readonly script: string;
  private readonly threads = new Map<number, Thread>();

  constructor({
    threads = threadsThatFit(),
    script = join(__dirname, "scene-thread.js"),
  }: ScenePoolOptions = {}) {
    this.size = existsSync(script) ? threads : 1;
    this.script = script;
    this.lanes = this.size * SCENES_A_THREAD;
  }

  /** On the thread with this number, or else on the least busy. */
  onThread<Reply>(call: (peer: Thread["peer"]) => Promise<Reply>, number = this.leastBusy()): Promise<Reply> {
    const thread = this.threads.get(number) ?? this.start(number);
    thread.scenes++;
    return call(thread.peer).finally(() => thread.scenes--);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.threads.values()].map(({ worker }) => worker.terminate()));
  }

  private leastBusy(): number {
    const loads = Array.from({ length: this.size }, (_, number) => this.threads.get(number)?.scenes ?? 0);
    return loads.indexOf(Math.min(...loads));
  }

  private start(number: number): Thread {
    const worker = new Worker(this.script);
    const peer = new Peer<PoolCalls, SceneCalls>((message) => worker.postMessage(message), {
      write: (files) => disk.write(files),
    });
    const thread = { worker, peer, scenes: 0 };
    worker.on("message", (message: Message) => peer.receive(message));
    worker.on("error", (error) => {
      this.threads.delete(number);
      peer.close(
        new EdgewiseError(`A thread stopped: ${messageOf(error)}. Run it again with fewer threads.`),
      );
    });
    this.threads.set(number, thread);
    return thread;
  }
}

export class ScenePool extends SceneThreads implements NonNullable<BatchRunner["pool"]> {
  private readonly alone = new Turns();

  constructor(
    private readonly host: PathHost,
    options?: ScenePoolOptions,
  ) {
    super(options);
  }

  async solve(order: SceneOrder, hooks: SolveHooks, pending: number, thread?: number): Promise<Outcome> {
    const here = (): Promise<Outcome> => solveScene(this.host, order, hooks);
    if (pending < this.size * LEAST_SCENES_A_THREAD || !(await areSmall(Object.values(order.job.inputs))))
      return this.alone.take(hooks.signal, here);
    // A thread ends its small scene even after a cancel, so that nothing is written once the batch has returned.
    return this.size === 1 ? here() : this.onThread((peer) => peer.call("solve", order), thread);
  }
}
