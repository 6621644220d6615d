import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fillFromBackground } from "../../src/core/metrics/background";
import { type FloatRaster, type Raster, sameSize } from "../../src/core/raster";
import type { Solver, SolveRequest } from "../../src/core/solving";
import type { Content } from "../../src/core/tasks/declaration";
import { encodeResult, joinChunks, readInput } from "../../src/formats";
import type { Case } from "./data";
import { bicubic } from "./degrade";

/** One row of a table: a way to get a result for a case. */
export type Method = (problem: Case) => Raster | Promise<Raster>;

/** The input with its holes filled from the background, and enlarged by bicubic if it is small. */
export function baseline({ request, truth }: Case): FloatRaster {
  const filled = fillFromBackground(request.inputs.depth as FloatRaster);
  return sameSize(filled, truth) ? filled : bicubic(filled, truth);
}

export const edgewise =
  (solver: Solver, settings: Partial<SolveRequest> = {}): Method =>
  async ({ request }) =>
    (await solver.solve({ ...request, ...settings })).output;

/** Debian's python3-opencv belongs to this interpreter. */
const PYTHON = process.env.EDGEWISE_PYTHON ?? "/usr/bin/python3";

/** A function of bench/opencv/peers.py, run on the baseline. */
export function openCv(peer: string): Method {
  return async (problem) => {
    const folder = mkdtempSync(join(tmpdir(), "edgewise-peer-"));
    const write = async (name: string, raster: Raster, content: Content) =>
      writeFileSync(join(folder, name), joinChunks(await encodeResult(raster, name, { content })));
    try {
      await write("guide.npy", problem.request.inputs.guide as Raster, "picture");
      await write("given.npy", problem.request.inputs.depth as Raster, "depth");
      await write("dense.npy", baseline(problem), "depth");
      execFileSync(PYTHON, ["-B", "bench/opencv/run_peer.py", folder, peer], {
        stdio: ["ignore", "ignore", "inherit"],
      });
      const result = readFileSync(join(folder, "result.npy"));
      return (await readInput(result, "result.npy", "depth", { zeroIsMissing: false })).raster;
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}
