// What each thread does, the caller's included: take a band of the current batch, and run every command on it.
import { INITIAL_PAGES, PAGE } from "./heap";

/** Words at the start of memory, through which threads share work. */
export const CONTROL = {
  /** Counts down; a thread that reads a positive number owns that band. */
  bandsLeft: 16,
  bandsDone: 32,
  /** Goes up with each batch. Idle threads wait on it. */
  epoch: 48,
  failed: 49,
  pages: 50,
  bands: 51,
  bandSize: 52,
  scratch: 53,
  scratchBytes: 54,
  commandsEnd: 55,
} as const;

/** A command is its length in words, a kernel, the size of that kernel's code, an extent, then arguments. */
export const COMMAND_HEADER = 4;
export const FIRST_COMMAND = 64;
export const RESERVED_PAGES = 4;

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
export interface RunnerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** 0 is the caller's. */
  readonly thread: number;
}

/** Batches follow each other faster than a sleeping thread wakes. */
const SPINS_BEFORE_SLEEP = 50_000;

const SYSTEM_PAGE = 4096;

export class Runner {
  private readonly kernels = new Map<number, Kernel>();
  private readonly imports: WebAssembly.Imports;
  private view: Int32Array;

  constructor(private readonly setup: RunnerSetup) {
    const { module, memory } = setup;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    KERNELS.forEach((name, index) => this.kernels.set(index, exports[name] as Kernel));
    this.imports = { env: { memory, nextSpan: exports.nextSpan } };
    this.view = new Int32Array(memory.buffer, 0, (RESERVED_PAGES * PAGE) / 4);
  }

  /** The control words and commands. Growing an unshared memory empties older views of it. */
  get words(): Int32Array {
    if (this.view.length === 0)
      this.view = new Int32Array(this.setup.memory.buffer, 0, (RESERVED_PAGES * PAGE) / 4);
    return this.view;
  }

  /** Runs bands until none is left to take. */
  work(): void {
    const { words } = this;
    for (let left; (left = Atomics.sub(words, CONTROL.bandsLeft, 1)) > 0;) {
      const bands = words[CONTROL.bands];
      try {
        this.runBand(words, bands - left);
      } catch {
        words[CONTROL.failed] = 1;
      }
      if (Atomics.add(words, CONTROL.bandsDone, 1) + 1 === bands) Atomics.notify(words, CONTROL.bandsDone);
    }
  }

  /** Blocks while a control word keeps this value. Only for shared memory. */
  waitWhile(index: number, value: number): void {
    const { words } = this;
    for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (Atomics.load(words, index) !== value) return;
    Atomics.wait(words, index, value);
  }

  /** The whole life of a further thread. */
  serve(): never {
    this.mapPages();
    for (;;) {
      const epoch = Atomics.load(this.words, CONTROL.epoch);
      this.work();
      this.waitWhile(CONTROL.epoch, epoch);
    }
  }

  /**
   * The first touch of a page costs more than a pass over it, and in a virtual machine far more. Until the
   * first batch comes the caller is reading its files, so the first idle thread takes that cost meanwhile.
   */
  private mapPages(): void {
    if (this.setup.thread !== 1) return;
    const all = new Int32Array(this.setup.memory.buffer, 0, (INITIAL_PAGES * PAGE) / 4);
    for (let at = 0; at < all.length && Atomics.load(all, CONTROL.epoch) === 0; at += SYSTEM_PAGE / 4)
      Atomics.or(all, at, 0);
  }

  private runBand(words: Int32Array, band: number): void {
    const { memory, thread } = this.setup;
    // Another thread's growth of the memory is not seen here until this one asks.
    if (thread > 0 && memory.buffer.byteLength < words[CONTROL.pages] * PAGE) memory.grow(0);
    const scratch = words[CONTROL.scratch] + thread * words[CONTROL.scratchBytes];
    const begin = band * words[CONTROL.bandSize];
    for (let at = FIRST_COMMAND; at < words[CONTROL.commandsEnd]; at += words[at]) {
      const end = Math.min(begin + words[CONTROL.bandSize], words[at + 3]);
      const kernel = this.kernels.get(words[at + 1]) ?? this.load(words[at + 1], words[at + 2]);
      kernel(4 * (at + COMMAND_HEADER), begin, end, scratch);
    }
  }

  private load(address: number, length: number): Kernel {
    const binary = new Uint8Array(this.setup.memory.buffer, address >>> 0, length).slice();
    const kernel = new WebAssembly.Instance(new WebAssembly.Module(binary), this.imports).exports
      .run as Kernel;
    this.kernels.set(address, kernel);
    return kernel;
  }
}
