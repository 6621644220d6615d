import { afterAll, beforeAll } from "vitest";
import type { Solver } from "../../src/core/solving";
import { openSolver } from "../../src/engines/solver";

/** The CPU solver, open for the tests of one file. */
export function useSolver(): Solver {
  const solver = {} as Solver;
  beforeAll(async () => {
    const opened = await openSolver({ engine: "cpu" });
    Object.assign(solver, { solve: opened.solve.bind(opened), dispose: opened.dispose.bind(opened) });
  });
  afterAll(() => solver.dispose());
  return solver;
}
