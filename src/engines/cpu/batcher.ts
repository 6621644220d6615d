import { EngineFailure } from "../../core/engine/engine";
import type { Size } from "../../core/raster";
import { type Heap, PAGE } from "./heap";
import { COMMAND_HEADER, CONTROL, FIRST_COMMAND, KERNELS, type Runner } from "./runner";
import { type Block, CACHE_LINE, layoutOf, roundUp, type Storage } from "./storage";

export interface Command {
  /** A built-in kernel, or the code of a compiled formula. */
  readonly kernel: (typeof KERNELS)[number] | Block;
  readonly args: readonly number[];
  readonly scratchBytes?: number;
}

export interface RowCommand extends Command {
  readonly targets: readonly Storage[];
  /** The planes of which a row of the result needs other rows than its own. */
  readonly reaches?: readonly Storage[];
}

/** Of one plane. A band of a dozen planes then stays in a core's own cache. */
const BAND_BYTES = 24 * 1024;

/**
 * Holds back commands that work row by row, then runs them all on one band before it moves to the next. A
 * chain of passes so reads and writes main memory once, and threads meet once for the whole chain.
 */
export class Batcher {
  private commandsEnd = FIRST_COMMAND;
  private scratchBytes = 0;
  private height = 0;
  private widestStride = 0;
  private readonly written = new Set<number>();
  private readonly reached = new Set<number>();
  /** Freed, but waiting commands may still use them. */
  private retired: (Block | Storage)[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly runner: Runner,
    readonly threads: number,
  ) {}

  /** A retired plane of the same size will do: a band is finished with it before it is written again. */
  allocate(size: Size): Storage {
    const index = this.retired.findIndex(
      (block) =>
        "width" in block &&
        block.width === size.width &&
        block.height === size.height &&
        !this.reached.has(block.address),
    );
    if (index >= 0) return this.retired.splice(index, 1)[0] as Storage;
    const layout = layoutOf(size);
    // Ending the batch frees what it holds, which is cheaper than new pages.
    const held = this.retired.reduce((sum, { bytes }) => sum + bytes, 0);
    if (held >= layout.bytes && !this.heap.hasUsedRoom(layout.bytes)) this.flush();
    return { ...layout, ...this.heap.allocate(layout.bytes) };
  }

  free(block: Block): void {
    if (this.commandsEnd === FIRST_COMMAND) this.heap.free(block);
    else this.retired.unshift(block);
  }

  byRows(command: RowCommand): void {
    const { targets, reaches = [] } = command;
    const { height, stride } = targets[0];
    const conflicts =
      height !== this.height ||
      reaches.some(({ address }) => this.written.has(address)) ||
      targets.some(({ address }) => this.reached.has(address)) ||
      this.commandsEnd + COMMAND_HEADER + command.args.length > this.runner.words.length;
    if (conflicts) this.flush();
    this.height = height;
    this.widestStride = Math.max(this.widestStride, stride);
    for (const { address } of targets) this.written.add(address);
    for (const { address } of reaches) this.reached.add(address);
    this.append(command, height);
  }

  /** Runs a command now, on `extent` columns in strips. */
  byStrips(command: Command, extent: number, stripSize: number): void {
    this.flush();
    this.append(command, extent);
    this.run(extent, stripSize);
  }

  flush(): void {
    if (this.commandsEnd > FIRST_COMMAND) this.run(this.height, roundUp(BAND_BYTES / this.widestStride, 4));
  }

  private append({ kernel, args, scratchBytes = 0 }: Command, extent: number): void {
    const code = typeof kernel === "string" ? [KERNELS.indexOf(kernel), 0] : [kernel.address, kernel.bytes];
    const length = COMMAND_HEADER + args.length;
    this.runner.words.set([length, ...code, extent, ...args], this.commandsEnd);
    this.commandsEnd += length;
    this.scratchBytes = Math.max(this.scratchBytes, roundUp(scratchBytes, CACHE_LINE));
  }

  private run(extent: number, bandSize: number): void {
    try {
      const scratch = this.heap.allocate(this.scratchBytes * this.threads);
      this.retired.push(scratch);
      this.share(Math.ceil(extent / bandSize), bandSize, scratch);
    } finally {
      this.commandsEnd = FIRST_COMMAND;
      this.scratchBytes = this.widestStride = 0;
      this.written.clear();
      this.reached.clear();
      for (const block of this.retired.splice(0)) this.heap.free(block);
    }
  }

  private share(bands: number, bandSize: number, scratch: Block): void {
    const { words } = this.runner;
    words[CONTROL.failed] = words[CONTROL.bandsDone] = 0;
    words[CONTROL.pages] = this.heap.memory.buffer.byteLength / PAGE;
    words[CONTROL.bands] = bands;
    words[CONTROL.bandSize] = bandSize;
    words[CONTROL.scratch] = scratch.address;
    words[CONTROL.scratchBytes] = this.scratchBytes;
    words[CONTROL.commandsEnd] = this.commandsEnd;
    Atomics.store(words, CONTROL.bandsLeft, bands);
    if (this.threads > 1 && bands > 1) {
      Atomics.add(words, CONTROL.epoch, 1);
      Atomics.notify(words, CONTROL.epoch, bands - 1);
    }
    this.runner.work();
    for (let done; (done = Atomics.load(words, CONTROL.bandsDone)) < bands;)
      this.runner.waitWhile(CONTROL.bandsDone, done);
    if (words[CONTROL.failed])
      throw new EngineFailure("A CPU kernel failed. Please report this with the input.");
  }
}
