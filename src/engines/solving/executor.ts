import { type Engine, EngineFailure } from "../../core/engine/engine";
import { PlaneCache } from "../../core/engine/plane-cache";
import { Workspace } from "../../core/engine/workspace";
import { CancelledError } from "../../core/errors";
import { describeSize, type Region } from "../../core/raster";
import type { SolveHooks, SolveRequest, SolveResult } from "../../core/solving";
import type { Outcome } from "../../core/tasks/task";
import { Memo } from "./memo";
import { prepare, type Prepared } from "./prepare";
import { blankLike, paste, pixelsIn, wholeOf } from "./sources";
import { stitch } from "./stitch";
import { cutTiles, type TilePlace } from "./tiles";

const DEFAULT_MEMORY_BYTES = 640 * 2 ** 20;

/** Half the width of the cross-fade between tiles. Every pixel of it needs the full margin. */
const fadeOf = ({ blends, plan }: Prepared): number =>
  blends ? Math.min(48, Math.floor(plan.margin / 4)) : 0;

/** Solves requests on one engine, whole or in tiles. It takes one at a time. */
export class Executor {
  private readonly memo = new Memo();
  private readonly cache: PlaneCache;

  constructor(
    readonly engine: Engine,
    private readonly memoryBytes = DEFAULT_MEMORY_BYTES,
  ) {
    this.cache = new PlaneCache(engine);
  }

  async solve(request: SolveRequest, hooks: SolveHooks = {}): Promise<Omit<SolveResult, "solveMs">> {
    const prepared = await prepare(request, this.memo, this.memoryBytes);
    const outcome = await this.solvePrepared(prepared, hooks);
    const notices = [...new Set([...prepared.notices, ...(outcome.notices ?? [])])];
    return { ...outcome, ...this.engine.status, derived: prepared.plan.derived, notices };
  }

  private solvePrepared(prepared: Prepared, hooks: SolveHooks): Promise<Outcome> {
    const { size, plan, channels } = prepared;
    const capacity = this.engine.capacity(plan.planes);
    const budget = this.memoryBytes / (4 * (plan.planes + channels));
    if (2 * pixelsIn(size) <= Math.min(budget, capacity))
      return this.solveRegion(prepared, wholeOf(size), hooks, this.cache);

    // This solve needs the room that cached planes take.
    this.cache.trim(0);
    const tiles = cutTiles(size, plan.margin + fadeOf(prepared), budget, capacity);
    if (!tiles) {
      throw new EngineFailure(
        `A ${describeSize(size)} map is too large for the ${this.engine.status.engine.toUpperCase()} engine, ` +
          (plan.margin === Infinity
            ? `and this task cannot be solved in tiles. Reduce it to ${Math.floor(capacity / 1e6)} megapixels.`
            : "and these settings reach too far to solve it in tiles. Reduce the map or the smoothing."),
      );
    }
    return tiles.length === 1
      ? this.solveRegion(prepared, wholeOf(size), hooks)
      : this.solveTiles(prepared, tiles, hooks);
  }

  private async solveTiles(
    prepared: Prepared,
    tiles: readonly TilePlace[],
    hooks: SolveHooks,
  ): Promise<Outcome> {
    const { size } = prepared;
    const work = tiles.reduce((sum, { region }) => sum + pixelsIn(region), 0);
    let done = 0;
    let whole: Outcome | undefined;
    for (const { region, core } of tiles) {
      const onProgress = (fraction: number): void =>
        hooks.onProgress?.((done + fraction * pixelsIn(region)) / work);
      const part = await this.solveRegion(prepared, region, { ...hooks, onProgress });
      done += pixelsIn(region);
      whole = {
        output: whole?.output ?? blankLike(part.output, size),
        confidence: whole?.confidence ?? (part.confidence && blankLike(part.confidence, size)),
        iterations: Math.max(whole?.iterations ?? 0, part.iterations),
        notices: [...(whole?.notices ?? []), ...(part.notices ?? [])],
      };
      stitch(whole.output, part.output, { region, core }, fadeOf(prepared));
      if (whole.confidence && part.confidence) paste(whole.confidence, part.confidence, region, core);
    }
    return whole as Outcome;
  }

  private async solveRegion(
    prepared: Prepared,
    region: Region,
    hooks: SolveHooks,
    cache?: PlaneCache,
  ): Promise<Outcome> {
    const tile = await prepared.tile(region);
    if (hooks.signal?.aborted) throw new CancelledError();
    const work = new Workspace(this.engine, hooks, cache);
    try {
      return await prepared.plan.run(work, tile);
    } finally {
      work.close();
      cache?.trim();
    }
  }
}
