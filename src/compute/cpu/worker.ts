// What each thread does, the caller's included: take the next band, and run its batch's commands on it.
import { INITIAL_PAGES, PAGE, SYSTEM_PAGE } from "./heap";

/** Words at the start of memory, a cache line apart. Each band has a ticket, counted over all batches. */
export const CONTROL = { published: 16, taken: 32, done: 48, current: 64, failed: 65 } as const;

/** A batch is its length, its first and end ticket, the band size, scratch and its size, the pages and its extent. */
export const BATCH_HEADER = 8;
export const FIRST_BATCH = 80;
export const QUEUE_PAGES = 4;
/**
 * A command is its length, a kernel, the size of that kernel's code, and a count of arguments. They follow, and
 * then the index and the stride of each that is a band in scratch.
 */
export const COMMAND_HEADER = 4;

/** A command names one of these by its index, or a compiled formula by the address of its code. */
export const KERNELS = [
  "meanAlongRows",
  "meanAlongColumns",
  "scanRows",
  "scanColumns",
  "resampleRows",
  "resampleColumns",
  "discSum",
  "total",
  "unpack",
] as const;

type Kernel = (args: number, begin: number, end: number, scratch: number) => void;

/** All that another thread needs to join in. */
export interface CpuWorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** 0 is the caller's. */
  readonly thread: number;
  /** Formulas that are likely to come. */
  readonly ahead?: readonly WebAssembly.Module[];
}

/** Batches follow each other faster than a sleeping thread wakes. */
const SPINS_BEFORE_SLEEP = 50_000;

/** Tickets wrap at 32 bits. */
const isBefore = (a: number, b: number): boolean => ((a - b) | 0) < 0;

export class CpuWorker {
  private readonly kernels = new Map<number, Kernel>();
  private readonly imports: WebAssembly.Imports;
  private view: Int32Array;

  constructor(private readonly setup: CpuWorkerSetup) {
    const { module, memory } = setup;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    KERNELS.forEach((name, index) => this.kernels.set(index, exports[name] as Kernel));
    const table = new WebAssembly.Table({ element: "anyfunc", initial: 1 }, exports.nextSpan);
    this.imports = { env: { memory, table } };
    this.view = new Int32Array(memory.buffer);
  }

  /** All of memory. Growing an unshared one empties older views of it. */
  get words(): Int32Array {
    if (this.view.length === 0) this.view = new Int32Array(this.setup.memory.buffer);
    return this.view;
  }

  /** Takes bands, and waits for those that others took, until all before `ticket` are done. */
  workUntil(ticket: number): void {
    while (this.runNext(ticket));
    this.waitUntilDone(ticket);
  }

  /** V8 compiles a function at its first call, for all threads. The first words of memory are zero: no work. */
  compile(address: number, length: number): void {
    (this.kernels.get(address) ?? this.load(address, length))(0, 0, 0, 0);
  }

  /** The whole life of a further thread. */
  serve(): never {
    for (const index of KERNELS.keys()) this.compile(index, 0);
    for (const module of this.setup.ahead ?? []) this.kernelOf(module)(0, 0, 0, 0);
    if (this.setup.thread === 1) this.mapPages();
    for (;;) {
      const published = Atomics.load(this.words, CONTROL.published);
      while (this.runNext(published));
      this.waitWhile(CONTROL.published, published);
    }
  }

  /** False if no ticket before `limit` is left. */
  private runNext(limit: number): boolean {
    const { words } = this;
    const ticket = Atomics.load(words, CONTROL.taken);
    if (!isBefore(ticket, limit)) return false;
    if (Atomics.compareExchange(words, CONTROL.taken, ticket, ticket + 1) !== ticket) return true;

    // The queue cannot be drained and reused while this ticket is out.
    let batch = Atomics.load(words, CONTROL.current);
    while (!isBefore(ticket, words[batch + 2])) batch += words[batch];
    const [first, end] = [words[batch + 1], words[batch + 2]];
    this.waitUntilDone(first);
    Atomics.store(words, CONTROL.current, batch);
    try {
      this.runBand(batch, (ticket - first) | 0);
    } catch {
      words[CONTROL.failed] = 1;
    }
    if (((Atomics.add(words, CONTROL.done, 1) + 1) | 0) === end) Atomics.notify(words, CONTROL.done);
    return true;
  }

  private waitUntilDone(ticket: number): void {
    for (let done; isBefore((done = Atomics.load(this.words, CONTROL.done)), ticket);)
      this.waitWhile(CONTROL.done, done);
  }

  /** Blocks while a control word keeps this value. A lone thread never gets here. */
  private waitWhile(index: number, value: number): void {
    const { words } = this;
    for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (Atomics.load(words, index) !== value) return;
    Atomics.wait(words, index, value);
  }

  /**
   * The first touch of a page costs more than a pass over it, and in a virtual machine far more. So one thread
   * touches pages until the first work comes, while the caller reads its files. It changes no value.
   */
  private mapPages(): void {
    const { words } = this;
    const end = (INITIAL_PAGES * PAGE) / 4;
    // Other atomics read before they write, which maps the page twice and interrupts the other cores.
    for (let at = 0; at < end && Atomics.load(words, CONTROL.published) === 0; at += SYSTEM_PAGE / 4)
      Atomics.compareExchange(words, at, 0, 0);
  }

  private runBand(batch: number, band: number): void {
    const { memory, thread } = this.setup;
    if (this.words.length < this.words[batch + 6] * (PAGE / 4)) {
      // Another thread's growth of the memory is not seen here until this one asks.
      memory.grow(0);
      this.view = new Int32Array(memory.buffer);
    }
    const { words } = this;
    const scratch = (words[batch + 4] + thread * words[batch + 5]) | 0;
    const begin = band * words[batch + 3];
    const end = Math.min(begin + words[batch + 3], words[batch + 7]);
    for (let at = batch + BATCH_HEADER; at < batch + words[batch]; at += words[at]) {
      const kernel = this.kernels.get(words[at + 1]) ?? this.load(words[at + 1], words[at + 2]);
      let args = at + COMMAND_HEADER;
      const moving = args + words[at + 3];
      if (moving < at + words[at]) {
        // Each band in scratch gets the address that its plane's first row would have.
        const own = ((scratch + words[batch + 5]) >>> 2) - words[at + 3];
        words.copyWithin(own, args, moving);
        for (let next = moving; next < at + words[at]; next += 2)
          words[own + words[next]] += scratch - begin * words[next + 1];
        args = own;
      }
      kernel(4 * args, begin, end, scratch);
    }
  }

  private load(address: number, length: number): Kernel {
    const binary = new Uint8Array(this.setup.memory.buffer, address >>> 0, length).slice();
    const kernel = this.kernelOf(new WebAssembly.Module(binary));
    this.kernels.set(address, kernel);
    return kernel;
  }

  private kernelOf(module: WebAssembly.Module): Kernel {
    return new WebAssembly.Instance(module, this.imports).exports.run as Kernel;
  }
}
