import { EngineFailure } from "../engine";
import { roundUp } from "../../model/numbers";
import { type Heap, PAGE } from "./heap";
import { BATCH_HEADER, CONTROL, FIRST_BATCH, QUEUE_PAGES, type CpuWorker } from "./worker";
import { type Block, CACHE_LINE } from "./storage";

export interface Batch {
  readonly commands: readonly number[];
  /** The rows, or the columns, that the bands divide. */
  readonly extent: number;
  readonly bandSize: number;
  readonly scratch: number;
  readonly scratchBytes: number;
  /** The pixels that its commands write. */
  readonly pixels: number;
}

/** How far the caller may run ahead, in pixels to write: some tens of passes over a camera's frame. */
const LONGEST_LEAD = 1.5e7;

/** A stretch of memory that the caller fills from one end while other threads are at work. */
class Shelf {
  private used = 0;

  constructor(
    private readonly start: number,
    private readonly bytes: number,
  ) {}

  take(bytes: number): number | undefined {
    if (this.used + bytes > this.bytes) return undefined;
    const address = this.start + this.used;
    this.used += roundUp(bytes, CACHE_LINE);
    return address;
  }

  holds(address: number): boolean {
    return address >= this.start && address < this.start + this.bytes;
  }

  clear(): void {
    this.used = 0;
  }
}

const CODE_PAGES = 8;
/** Room for the inputs of a camera's frame, or a picture of two megapixels. A larger upload waits for all work. */
const INBOX_PAGES = 96;
export const RESERVED_PAGES = QUEUE_PAGES + CODE_PAGES + INBOX_PAGES;

/**
 * Batches in shared memory, which run in order. The caller builds the next ones while other threads work,
 * and joins in when it needs a result. It may write to the heap only when the queue is drained.
 */
export class Queue {
  readonly code = new Shelf(QUEUE_PAGES * PAGE, CODE_PAGES * PAGE);
  readonly inbox = new Shelf((QUEUE_PAGES + CODE_PAGES) * PAGE, INBOX_PAGES * PAGE);
  private end = FIRST_BATCH;
  /** The count of bands submitted. It wraps at 32 bits. */
  private tickets = 0;
  /** The end ticket of each batch that may not be done, and the pixels of all of them. */
  private readonly pending: { ticket: number; pixels: number }[] = [];
  private lead = 0;
  /** Kernels that the caller's thread has not loaded. */
  private readonly unloaded: Block[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly runner: CpuWorker,
    readonly threads: number,
  ) {
    this.drain();
  }

  submit({ commands, extent, bandSize, scratch, scratchBytes, pixels }: Batch): void {
    const length = BATCH_HEADER + commands.length;
    if (this.end + length > (QUEUE_PAGES * PAGE) / 4) this.drain();
    const { words } = this.runner;
    const first = this.tickets;
    this.tickets = (first + Math.ceil(extent / bandSize)) | 0;
    const pages = this.heap.memory.buffer.byteLength / PAGE;
    words.set([length, first, this.tickets, bandSize, scratch, scratchBytes, pages, extent], this.end);
    words.set(commands, this.end + BATCH_HEADER);
    this.end += length;
    this.pending.push({ ticket: this.tickets, pixels });
    this.lead += pixels;
    Atomics.store(words, CONTROL.published, this.tickets);
    if (this.threads > 1) Atomics.notify(words, CONTROL.published);
    else this.drain();
  }

  /** Works until the caller is not far ahead. Some lead keeps the others busy while it builds the next batches. */
  lag(): void {
    let ticket: number | undefined;
    while (this.lead > LONGEST_LEAD) {
      const oldest = this.pending.shift()!;
      this.lead -= oldest.pixels;
      ({ ticket } = oldest);
    }
    if (ticket !== undefined) this.workUntil(ticket);
  }

  drain(): void {
    this.pending.length = this.lead = 0;
    this.workUntil(this.tickets);
    this.end = FIRST_BATCH;
    Atomics.store(this.runner.words, CONTROL.current, FIRST_BATCH);
  }

  write(address: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    new Uint8Array(this.heap.memory.buffer, address, byteLength).set(
      new Uint8Array(buffer, byteOffset, byteLength),
    );
  }

  announce(kernel: Block): void {
    this.unloaded.push(kernel);
  }

  private workUntil(ticket: number): void {
    // Threads that meet a new kernel together would each compile it. So this one starts from the other end.
    for (const { address, bytes } of this.unloaded.splice(0).reverse()) this.runner.compile(address, bytes);
    this.runner.workUntil(ticket);
    if (this.runner.words[CONTROL.failed])
      throw new EngineFailure("A CPU kernel failed. Please report this with the input.");
  }
}
