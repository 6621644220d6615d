import { CancelledError } from "../model/errors";
import type { Operand } from "./formula/formula";
import { toPass } from "./formula/program";
import type { FloatRaster, Raster, Size } from "../model/raster";
import type { SolveHooks } from "../model/solve-request";
import type { Axis, Engine, MeanOptions, Plane, ScanOptions, Taps } from "./engine";
import type { PlaneCache } from "./plane-cache";

export interface WorkHooks extends SolveHooks {
  /** The caller's own work, to do while the engine finishes the passes that a download waits for. */
  readonly meanwhile?: () => Promise<void>;
}

/** A task's handle on an engine for one solve. It owns the planes that it makes, and frees them by scope. */
export class Workspace {
  /** The planes of each open scope, outermost first. */
  private readonly scopes: Set<Plane>[] = [new Set()];

  constructor(
    private readonly engine: Engine,
    private readonly hooks: WorkHooks = {},
    private readonly cache?: PlaneCache,
  ) {}

  upload(raster: Raster, first = 0, count = raster.channels - first): Plane[] {
    const planes = Array.from({ length: count }, () => this.allocate(raster));
    this.engine.upload(planes, raster, first);
    return planes;
  }

  /** One channel for each plane. */
  async download(...planes: Plane[]): Promise<FloatRaster> {
    await this.hooks.meanwhile?.();
    const { width, height } = planes[0];
    const channels = planes.length;
    if (channels === 1) return { width, height, channels, data: await this.engine.download(planes[0]) };
    const data = new Float32Array(width * height * channels);
    for (const [channel, plane] of planes.entries()) {
      const values = await this.engine.download(plane);
      for (let i = 0; i < values.length; i++) data[i * channels + channel] = values[i];
    }
    return { width, height, channels, data };
  }

  /** Computes a formula into a new plane. The size is needed only where it taps no plane. */
  plane(formula: Operand, size?: Size): Plane {
    return this.planes([formula], size)[0];
  }

  /** Computes several formulas in one pass. */
  planes(formulas: readonly Operand[], size?: Size): Plane[] {
    const pass = toPass(formulas);
    const targets = formulas.map(() => this.allocate(size ?? pass.planes[pass.taps[0].plane]));
    this.engine.evaluate(targets, pass);
    return targets;
  }

  /** Overwrites a plane with a formula, which may read its old contents. */
  set(target: Plane, formula: Operand): void {
    this.setAll([target], [formula]);
  }

  setAll(targets: readonly Plane[], formulas: readonly Operand[]): void {
    this.engine.evaluate(targets, toPass(formulas));
  }

  mean(source: Plane, options: MeanOptions, target = this.allocate(source)): Plane {
    this.engine.mean(target, source, options);
    return target;
  }

  scan(source: Plane, options: ScanOptions, target = this.allocate(source)): Plane {
    this.engine.scan(target, source, options);
    return target;
  }

  resample(source: Plane, axis: Axis, taps: Taps): Plane {
    const { length } = taps.first;
    const target = this.allocate(
      axis === "x" ? { width: length, height: source.height } : { width: source.width, height: length },
    );
    this.engine.resample(target, source, axis, taps);
    return target;
  }

  discSum(rowSums: Plane, radius: number): Plane {
    const target = this.allocate(rowSums);
    this.engine.discSum(target, rowSums, radius);
    return target;
  }

  /** A 1×1 plane, which formulas read with `gather(total, 0, 0)` and so with no readback. */
  total(source: Plane): Plane {
    const target = this.allocate({ width: 1, height: 1 });
    this.engine.total(target, source);
    return target;
  }

  /** Frees the planes made inside, except those that the result refers to, however deeply. */
  scope<Result>(body: () => Result): Result {
    this.scopes.push(new Set());
    return this.leaveScope(body());
  }

  async scopeAsync<Result>(body: () => Promise<Result>): Promise<Result> {
    this.scopes.push(new Set());
    return this.leaveScope(await body());
  }

  /** Frees planes ahead of their scope. Cached planes are left alone. */
  release(...planes: Plane[]): void {
    for (const plane of planes) if (this.disown(plane)) this.engine.release(plane);
  }

  /** Planes that depend on `owner` and `tag` alone, kept for later solves. Never write to them. */
  cached(owner: object, tag: string, build: () => readonly Plane[]): readonly Plane[] {
    const found = this.cache?.find(owner, tag);
    if (found) return found;
    const planes = this.scope(build);
    if (this.cache) {
      planes.forEach((plane) => this.disown(plane));
      this.cache.add(owner, tag, planes);
    }
    return planes;
  }

  /** Reports progress and gives way to a cancellation. Call it every few passes. */
  async checkpoint(fraction: number): Promise<void> {
    await this.engine.settle();
    if (this.hooks.signal?.aborted) throw new CancelledError();
    this.hooks.onProgress?.(fraction);
  }

  /** Frees everything, also in the scopes that an exception left open. */
  close(): void {
    for (const scope of this.scopes.splice(0)) scope.forEach((plane) => this.engine.release(plane));
  }

  /** Its contents are undefined until it is a target. */
  allocate({ width, height }: Size): Plane {
    const plane = this.engine.allocate({ width, height });
    this.scopes[this.scopes.length - 1].add(plane);
    return plane;
  }

  private disown(plane: Plane): boolean {
    return this.scopes.some((scope) => scope.delete(plane));
  }

  private leaveScope<Result>(result: Result): Result {
    const kept = reachableFrom(result);
    for (const plane of this.scopes.pop() ?? []) {
      if (kept.has(plane)) this.scopes[this.scopes.length - 1].add(plane);
      else this.engine.release(plane);
    }
    return result;
  }
}

function reachableFrom(value: unknown, found = new Set<object>()): Set<object> {
  if (typeof value !== "object" || value === null || found.has(value) || ArrayBuffer.isView(value))
    return found;
  found.add(value);
  if (!(value instanceof Workspace)) for (const part of Object.values(value)) reachableFrom(part, found);
  return found;
}
