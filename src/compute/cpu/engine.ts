import {
  type Axis,
  type Engine,
  type MeanOptions,
  MISSING,
  type Plane,
  type ScanOptions,
  type Taps,
} from "../engine";
import type { Pass } from "../formula/program";
import { roundUp } from "../../model/numbers";
import type { Raster, Size } from "../../model/raster";
import { yieldToEvents } from "../../model/yield";
import { Batcher } from "./batcher";
import { type CompiledFormula, compileFormula, formulaArguments } from "./compile/formula";
import { Heap, PAGE, SYSTEM_PAGE } from "./heap";
import { type Machine, startMachine } from "./machine";
import { Queue, RESERVED_PAGES } from "./queue";
import { CpuWorker } from "./worker";
import { type Block, floatBits, layoutOf, type Storage } from "./storage";

interface CpuPlane extends Plane {
  storage: Storage;
}

const storageOf = (plane: Plane): Storage => (plane as CpuPlane).storage;

/** In the order in which kernels/simd/unpack.ts numbers them. */
const SAMPLE_TYPES = ["Uint8", "Int8", "Uint16", "Int16", "Uint32", "Int32", "Float32", "Float64"].map(
  (name) => `${name}Array`,
);

/** Half of what 32-bit addresses reach; the rest is for padding, uploads and gaps. */
const PLANE_BUDGET = 2 ** 31;
const WIDEST_STRIP = 1024;
const MS_BETWEEN_YIELDS = 12;

class CpuEngine implements Engine {
  readonly status = { engine: "cpu", adapter: null } as const;
  private readonly formulas = new Map<string, CompiledFormula & { code: Block }>();
  private lastYield = performance.now();

  constructor(
    private readonly heap: Heap,
    private readonly queue: Queue,
    private readonly batcher: Batcher,
    private readonly machine: Machine,
  ) {}

  dispose(): Promise<void> {
    return this.machine.stop();
  }

  capacity(planes: number): number {
    return Math.floor(PLANE_BUDGET / (4 * planes));
  }

  allocate(size: Size): CpuPlane {
    return { width: size.width, height: size.height, storage: layoutOf(size) };
  }

  release(plane: Plane): void {
    this.batcher.free(storageOf(plane));
  }

  upload(targets: readonly Plane[], { data, channels }: Raster, first: number): void {
    const type = SAMPLE_TYPES.indexOf(data[Symbol.toStringTag]);
    const size = data.BYTES_PER_ELEMENT;
    this.batcher.withCopies([data], ([samples]) => {
      targets.map(storageOf).forEach((target, index) => {
        const { width, stride } = target;
        const args = [
          target,
          samples + (first + index) * size,
          width,
          stride,
          channels * size,
          type,
          floatBits(MISSING),
        ];
        this.batcher.byRows({ kernel: "unpack", args, targets: [target] });
      });
    });
  }

  download(plane: Plane): Promise<Float32Array> {
    this.batcher.flush();
    const { address = 0, width, height, stride } = storageOf(plane);
    const values = new Float32Array(width * height);
    // Only this thread can map the result's pages, so it does that while the others are still at work.
    for (let i = 0; i < values.length; i += SYSTEM_PAGE / 4) values[i] = 0;
    this.batcher.finish();
    const { buffer } = this.heap.memory;
    for (let y = 0; y < height; y++)
      values.set(new Float32Array(buffer, address + y * stride, width), y * width);
    return Promise.resolve(values);
  }

  evaluate(targets: readonly Plane[], pass: Pass): void {
    const formula = this.compiled(pass);
    const planes = pass.planes.map(storageOf);
    const displaced: Storage[] = [];
    const reaches: Storage[] = [];
    for (const { plane, inOwnRow } of formula.gathers) {
      displaced.push(planes[plane]);
      if (!inOwnRow || planes[plane].height !== targets[0].height) reaches.push(planes[plane]);
    }
    for (const { plane, dx, dy } of pass.taps) {
      if (dx || dy) displaced.push(planes[plane]);
      if (dy) reaches.push(planes[plane]);
    }
    // Writing to these would end the batch, and its short-lived planes would then need places of their own.
    const busy = planes.some(({ address }) => address === undefined)
      ? targets.map(storageOf).filter((target) => this.batcher.isReached(target))
      : [];
    this.apartFrom([...displaced, ...busy], targets, (fresh) => {
      const args = formulaArguments(formula, pass, planes, fresh);
      this.batcher.byRows({
        kernel: formula.code,
        args,
        scratchBytes: formula.scratchBytes,
        targets: fresh,
        reaches,
      });
    });
  }

  mean(target: Plane, source: Plane, options: MeanOptions): void {
    const { axis, coupling, slope, weight, totalWeight, unnormalised } = options;
    const { width, height, stride } = storageOf(target);
    const planes = [target, source, coupling, slope, weight, totalWeight].map((plane) =>
      plane ? storageOf(plane) : 0,
    );
    const args = [...planes, width, height, stride, unnormalised ? 0 : 1];
    if (axis === "x") {
      const targets = [target, totalWeight ?? target].map(storageOf);
      this.batcher.byRows({ kernel: "meanAlongRows", args, scratchBytes: 96 * roundUp(width, 4), targets });
    } else {
      const strip = this.stripSize(width);
      const scratchBytes = 8 * strip * (Math.ceil(height / 8) + 9);
      this.batcher.byStrips({ kernel: "meanAlongColumns", args, scratchBytes }, target, strip);
    }
  }

  scan(target: Plane, source: Plane, { axis, operation, reverse, period }: ScanOptions): void {
    const { width, height, stride } = storageOf(target);
    const options = [operation === "max" ? 1 : 0, reverse ? 1 : 0, period ?? Math.max(width, height)];
    const args = [storageOf(target), storageOf(source), width, height, stride, ...options];
    if (axis === "x") {
      this.batcher.byRows({
        kernel: "scanRows",
        args,
        scratchBytes: 16 * roundUp(width, 4),
        targets: [storageOf(target)],
      });
    } else this.batcher.byStrips({ kernel: "scanColumns", args }, target, this.stripSize(width));
  }

  resample(target: Plane, source: Plane, axis: Axis, { count, first, weights }: Taps): void {
    const from = storageOf(source);
    const reaches = axis === "y" ? [from] : [];
    this.apartFrom(reaches, [target], ([to]) => {
      this.batcher.withTables([first, weights], (tables) => {
        this.batcher.byRows({
          kernel: axis === "x" ? "resampleRows" : "resampleColumns",
          args: [to, from, to.width, from.width, to.stride, from.stride, count, ...tables],
          scratchBytes: 16 * (to.width + from.width + 8),
          targets: [to],
          reaches,
        });
      });
    });
  }

  discSum(target: Plane, rowSums: Plane, radius: number): void {
    const from = storageOf(rowSums);
    this.apartFrom([from], [target], ([to]) => {
      const args = [to, from, to.width, to.height, to.stride, radius];
      this.batcher.byRows({ kernel: "discSum", args, targets: [to], reaches: [from] });
    });
  }

  total(target: Plane, source: Plane): void {
    const { width, height, stride } = storageOf(source);
    this.batcher.byStrips(
      { kernel: "total", args: [storageOf(target), storageOf(source), width, height, stride] },
      source,
      width,
    );
  }

  async settle(): Promise<void> {
    this.batcher.flush();
    this.queue.lag();
    if (performance.now() - this.lastYield < MS_BETWEEN_YIELDS) return;
    await yieldToEvents();
    this.lastYield = performance.now();
  }

  /** A target that is also read at other pixels than the one written moves to new storage. */
  private apartFrom(
    sources: readonly Storage[],
    targets: readonly Plane[],
    write: (fresh: Storage[]) => void,
  ): void {
    const old = targets.map(storageOf);
    const fresh = old.map((storage) => (sources.includes(storage) ? layoutOf(storage) : storage));
    write(fresh);
    fresh.forEach((storage, index) => {
      if (storage !== old[index]) this.batcher.free(old[index]);
      (targets[index] as CpuPlane).storage = storage;
    });
  }

  private compiled({ program }: Pass): CompiledFormula & { code: Block } {
    let formula = this.formulas.get(program.key);
    if (!formula) {
      const { known, used, threads } = this.machine;
      const compiled = known.get(program.key) ?? compileFormula(program, threads > 1);
      used.set(program.key, compiled);
      formula = { ...compiled, code: this.batcher.keep(compiled.binary) };
      this.formulas.set(program.key, formula);
    }
    return formula;
  }

  /** Wide, so that the prefetcher sees long runs, and equally many for each thread. */
  private stripSize(width: number): number {
    return roundUp(width / roundUp(width / WIDEST_STRIP, this.queue.threads), 16);
  }
}

export function openCpuEngine(machine = startMachine()): Engine {
  const { module, memory, threads } = machine;
  const heap = new Heap(memory, RESERVED_PAGES * PAGE);
  const queue = new Queue(heap, new CpuWorker({ module, memory, thread: 0 }), threads);
  return new CpuEngine(heap, queue, new Batcher(heap, queue), machine);
}
