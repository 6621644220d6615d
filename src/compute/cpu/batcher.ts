import { roundUp } from "../../model/numbers";
import type { Size } from "../../model/raster";
import type { Heap } from "./heap";
import { type Command, encodeBatch, type Step } from "./placement";
import type { Queue } from "./queue";
import { type Block, CACHE_LINE, type Storage } from "./storage";

export interface RowCommand extends Command {
  readonly targets: readonly Storage[];
  /** The planes of which a row of the result needs other rows than its own. */
  readonly reaches?: readonly Storage[];
}

/** Of one plane. A band of a dozen planes then stays in a core's own cache. */
const BAND_BYTES = 40 * 1024;
/** Well within the queue. */
const MOST_STEPS = 128;

/**
 * Holds back commands that work row by row, then runs them all on one band before it moves to the next. A
 * chain of passes so reads and writes main memory once, and threads meet once for the whole chain.
 */
export class Batcher {
  private steps: Step[] = [];
  private height = 0;
  private widestStride = 0;
  private pixels = 0;
  /** A freed plane that only the end of the batch can hand on. To end it is cheaper than to map new pages. */
  private holdsPlane = false;
  private readonly written = new Set<Storage>();
  private readonly reached = new Set<Storage>();
  /** The tables that are in the inbox. */
  private readonly shelved = new Map<ArrayBufferView, number>();

  constructor(
    private readonly heap: Heap,
    private readonly queue: Queue,
  ) {}

  free(memory: Storage | Block): void {
    const isPlane = "stride" in memory;
    const isReached = !isPlane || this.reached.has(memory);
    this.steps.push({ freed: memory, isReached });
    this.holdsPlane ||= isPlane && isReached && memory.height >= this.height;
    if (this.written.size === 0) this.flush();
  }

  /** Whether a waiting command reads other rows of this plane than those that it writes. */
  isReached(plane: Storage): boolean {
    return this.reached.has(plane);
  }

  byRows(command: RowCommand): void {
    const { targets, reaches = [] } = command;
    const { height, stride } = targets[0];
    const conflicts =
      this.holdsPlane ||
      height !== this.height ||
      reaches.some((plane) => this.written.has(plane)) ||
      targets.some((plane) => this.reached.has(plane)) ||
      this.steps.length > MOST_STEPS;
    if (conflicts) this.flush();
    this.height = height;
    this.widestStride = Math.max(this.widestStride, stride);
    for (const plane of targets) this.written.add(plane);
    for (const plane of reaches) this.reached.add(plane);
    this.pixels += (stride / 4) * height;
    this.steps.push(command);
  }

  /** A batch of its own, on a plane's columns in strips. */
  byStrips(command: Command, { width, height }: Size, stripSize: number): void {
    this.flush();
    this.pixels = width * height;
    this.steps.push(command);
    this.send(width, stripSize);
  }

  flush(): void {
    if (this.steps.length > 0) this.send(this.height, roundUp(BAND_BYTES / (this.widestStride || 1), 4));
  }

  /** Finishes all work. Only then may the caller read or write the heap. */
  finish(): void {
    this.flush();
    this.queue.drain();
    this.queue.inbox.clear();
    this.shelved.clear();
  }

  /** Copies arrays in for the commands that `use` adds. A kernel may read one vector past the end of each. */
  withCopies(arrays: readonly ArrayBufferView[], use: (addresses: number[]) => void): void {
    const sizeOf = ({ byteLength }: ArrayBufferView): number => roundUp(byteLength + 16, CACHE_LINE);
    const bytes = arrays.reduce((sum, array) => sum + sizeOf(array), 0);
    const copyTo = (start: number): number[] =>
      arrays.map((array) => {
        this.queue.write(start, array);
        return (start += sizeOf(array)) - sizeOf(array);
      });
    const shelved = this.queue.inbox.take(bytes);
    if (shelved !== undefined) return use(copyTo(shelved));
    this.finish();
    const block = this.heap.allocate(bytes);
    use(copyTo(block.address));
    this.free(block);
  }

  /** Like `withCopies`, for arrays that never change, and so are copied once for many commands. */
  withTables(tables: readonly ArrayBufferView[], use: (addresses: number[]) => void): void {
    const known = tables.map((table) => this.shelved.get(table));
    if (known.every((address) => address !== undefined)) return use(known);
    this.withCopies(tables, (addresses) => {
      if (this.queue.inbox.holds(addresses[0]))
        tables.forEach((table, i) => this.shelved.set(table, addresses[i]));
      use(addresses);
    });
  }

  /** Copies a kernel's code in for good. */
  keep(binary: Uint8Array): Block {
    let address = this.queue.code.take(binary.length);
    if (address === undefined) {
      this.finish();
      ({ address } = this.heap.allocate(binary.length));
    }
    this.queue.write(address, binary);
    const kernel = { address, bytes: binary.length };
    this.queue.announce(kernel);
    return kernel;
  }

  private send(extent: number, bandSize: number): void {
    const { steps, pixels } = this;
    this.steps = [];
    this.holdsPlane = false;
    this.widestStride = this.pixels = 0;
    this.written.clear();
    this.reached.clear();
    const { commands, scratchBytes, freed } = encodeBatch(steps, bandSize, this.heap);
    if (commands.length > 0) {
      const scratch = this.heap.allocate(scratchBytes * this.queue.threads);
      freed.push(scratch);
      this.queue.submit({ commands, extent, bandSize, scratch: scratch.address, scratchBytes, pixels });
    }
    for (const block of freed) this.heap.free(block);
  }
}
