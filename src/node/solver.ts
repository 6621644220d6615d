import type { EngineChoice, Solver } from "../core/solving";
import { openSolver } from "../engines/solver";
import { nodeThreads } from "./threads";

export interface NodeSolverOptions {
  readonly engine: EngineChoice;
  /** For the CPU engine. By default one for each core, up to eight. */
  readonly threads?: number;
}

export function openNodeSolver({ engine, threads }: NodeSolverOptions): Promise<Solver> {
  return openSolver({ engine, threads: nodeThreads(threads) });
}
