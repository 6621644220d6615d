import type { Engine } from "../core/engine/engine";
import { PlaneCache } from "../core/engine/plane-cache";
import { Workspace } from "../core/engine/workspace";
import type { Raster } from "../core/raster";
import { measureExposure } from "../core/solver/exposure";
import type { EngineChoice, SolveHooks, Solver, SolveRequest, SolveResult } from "../core/solving";
import { findTask } from "../core/tasks/list";
import { resolveParameters } from "../core/tasks/parameters";
import { openCpuEngine, type Threads } from "./cpu/engine";

export interface SolverOptions {
  readonly engine: EngineChoice;
  /** Absent where there is no WebGPU. */
  readonly gpu?: GPU;
  /** Further threads for the CPU engine, where memory can be shared. */
  readonly threads?: Threads;
}

async function solveWhole(engine: Engine, cache: PlaneCache, request: SolveRequest, hooks?: SolveHooks): Promise<SolveResult> {
  const started = performance.now();
  const task = findTask(request.task);
  const inputs = request.inputs as Record<string, Raster>;
  const { width, height } = inputs[task.enlarges ? "guide" : task.inputs[0].name];
  const given = task.inputs.filter(({ name }) => inputs[name]);
  const plan = task.plan({
    size: { width, height },
    scale: 1,
    preset: request.preset ?? "best",
    parameters: resolveParameters(task, request.parameters),
    kind: request.kind,
    inPixels: request.inPixels ?? false,
    wantConfidence: request.wantConfidence ?? false,
    maps: Object.fromEntries(given.filter((input) => input.content !== "picture").map(({ name }) => [name, inputs[name]])),
    exposures: Object.fromEntries(
      given.filter((input) => input.content === "picture").map(({ name }) => [name, measureExposure(inputs[name])]),
    ),
  });
  const work = new Workspace(engine, hooks, cache);
  try {
    const outcome = await plan.run(work, { region: { x: 0, y: 0, width, height }, inputs });
    return { notices: [], ...outcome, ...engine.status, derived: plan.derived, solveMs: performance.now() - started };
  } finally {
    work.close();
    cache.trim();
  }
}

export async function openSolver({ threads }: SolverOptions): Promise<Solver> {
  const engine = await openCpuEngine(threads);
  const cache = new PlaneCache(engine);
  return {
    status: engine.status,
    solve: (request, hooks) => solveWhole(engine, cache, request, hooks),
    dispose: () => engine.dispose(),
  };
}
