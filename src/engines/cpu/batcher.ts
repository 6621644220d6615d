import type { Size } from "../../core/raster";
import type { Heap } from "./heap";
import type { Queue } from "./queue";
import { COMMAND_HEADER, KERNELS } from "./runner";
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
/** Well within the queue. */
const MOST_WORDS = 16384;

/**
 * Holds back commands that work row by row, then runs them all on one band before it moves to the next. A
 * chain of passes so reads and writes main memory once, and threads meet once for the whole chain.
 */
export class Batcher {
  private commands: number[] = [];
  private scratchBytes = 0;
  private height = 0;
  private widestStride = 0;
  private readonly written = new Set<number>();
  private readonly reached = new Set<number>();
  /** Freed, but waiting commands may still use them. */
  private retired: (Block | Storage)[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly queue: Queue,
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
    if (this.commands.length === 0) this.heap.free(block);
    else this.retired.unshift(block);
  }

  byRows(command: RowCommand): void {
    const { targets, reaches = [] } = command;
    const { height, stride } = targets[0];
    const conflicts =
      height !== this.height ||
      reaches.some(({ address }) => this.written.has(address)) ||
      targets.some(({ address }) => this.reached.has(address)) ||
      this.commands.length > MOST_WORDS;
    if (conflicts) this.flush();
    this.height = height;
    this.widestStride = Math.max(this.widestStride, stride);
    for (const { address } of targets) this.written.add(address);
    for (const { address } of reaches) this.reached.add(address);
    this.append(command, height);
  }

  /** A batch of its own, on `extent` columns in strips. */
  byStrips(command: Command, extent: number, stripSize: number): void {
    this.flush();
    this.append(command, extent);
    this.run(extent, stripSize);
  }

  flush(): void {
    if (this.commands.length > 0) this.run(this.height, roundUp(BAND_BYTES / this.widestStride, 4));
  }

  /** Finishes all work. Only then may the caller read or write the heap. */
  finish(): void {
    this.flush();
    this.queue.drain();
    this.queue.inbox.clear();
  }

  /** Copies arrays in for the commands that `use` adds. A kernel may read one vector past the end of each. */
  withCopies(arrays: readonly ArrayBufferView[], use: (addresses: number[]) => void): void {
    const sizes = arrays.map(({ byteLength }) => roundUp(byteLength + 16, CACHE_LINE));
    const bytes = sizes.reduce((sum, size) => sum + size);
    const copyTo = (start: number): number[] =>
      arrays.map((array, index) => {
        const address = sizes.slice(0, index).reduce((sum, size) => sum + size, start);
        this.queue.write(address, array);
        return address;
      });
    const shelved = this.queue.inbox.take(bytes);
    if (shelved !== undefined) return use(copyTo(shelved));
    this.finish();
    const block = this.heap.allocate(bytes);
    use(copyTo(block.address));
    this.free(block);
  }

  /** Copies a kernel's code in for good. */
  keep(binary: Uint8Array): Block {
    let address = this.queue.code.take(binary.length);
    if (address === undefined) {
      this.finish();
      ({ address } = this.heap.allocate(binary.length));
    }
    this.queue.write(address, binary);
    return { address, bytes: binary.length };
  }

  private append({ kernel, args, scratchBytes = 0 }: Command, extent: number): void {
    const code = typeof kernel === "string" ? [KERNELS.indexOf(kernel), 0] : [kernel.address, kernel.bytes];
    this.commands.push(COMMAND_HEADER + args.length, ...code, extent, ...args);
    this.scratchBytes = Math.max(this.scratchBytes, roundUp(scratchBytes, CACHE_LINE));
  }

  private run(extent: number, bandSize: number): void {
    try {
      const scratch = this.heap.allocate(this.scratchBytes * this.queue.threads);
      this.retired.push(scratch);
      const { commands, scratchBytes } = this;
      this.queue.submit({
        commands,
        bands: Math.ceil(extent / bandSize),
        bandSize,
        scratch: scratch.address,
        scratchBytes,
      });
    } finally {
      this.commands = [];
      this.scratchBytes = this.widestStride = 0;
      this.written.clear();
      this.reached.clear();
      for (const block of this.retired.splice(0)) this.heap.free(block);
    }
  }
}
