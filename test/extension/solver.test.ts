// The editor's solves on real threads.
import { build } from "esbuild";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { GpuStart } from "../../src/extension/solving/gpu-start";
import { SharedSolves } from "../../src/extension/solving/shared";
import { SolverThreads } from "../../src/extension/solving/threads";
import { CancelledError, InputError } from "../../src/model/errors";
import { mapValues } from "../../src/model/job";
import { sceneOf } from "../runner/support";
import { useRunner } from "../support/runner";

const folder = mkdtempSync(join(tmpdir(), "edgewise-solver-"));
const script = join(folder, "solver-thread.js");
const { depth, guide, right, small } = sceneOf({ width: 160, height: 100 });

const held = (raster, id) => ({ id, whole: vi.fn(async () => structuredClone(raster)) });
const jobOn = (rasters, change = {}) => ({
  task: "refine",
  preset: "best" as const,
  kind: "disparity" as const,
  parameters: {},
  strokes: [],
  inputs: mapValues(rasters, held),
  ...change,
});
const ENDLESS = { preset: "paper", parameters: { iterations: 10_000 } };

beforeAll(async () => {
  const entryPoints = {
    "solver-thread": "src/extension/solving/thread.ts",
    "cpu-thread": "src/node/cpu-thread.ts",
  };
  await build({ entryPoints, outdir: folder, bundle: true, platform: "node", external: ["webgpu"] });
});
afterAll(() => rmSync(folder, { recursive: true }));

/** The workers that this thread starts during the test. */
function watchWorkers() {
  const workers = [];
  const add = (worker) => void workers.push(worker);
  process.on("worker", add);
  onTestFinished(async () => {
    process.off("worker", add);
    await Promise.all(workers.map((worker) => worker.terminate()));
  });
  return workers;
}

describe("a solver thread", () => {
  const alone = useRunner();

  test("gives exactly the runner's results, and is sent each input once", async () => {
    const workers = watchWorkers();
    const threads = new SolverThreads(script);
    threads.expectSolve();
    const { solve } = threads;
    const first = jobOn({ depth, guide, right }, { wantConfidence: true });
    for (const smoothness of [1, 3]) {
      const job = { ...first, parameters: { smoothness } };
      const progress = [];
      const { output, confidence } = await solve(job, { onProgress: (share) => progress.push(share) });
      const expected = await alone.solve({ ...job, inputs: { depth, guide, right } });
      expect([output, confidence]).toEqual([expected.output, expected.confidence]);
      expect(progress.length).toBeGreaterThan(0);
    }
    expect(first.inputs.guide.whole).toHaveBeenCalledTimes(1);

    // It keeps only what the last job took.
    await solve({ ...first, inputs: { depth: first.inputs.depth } }, {});
    await solve(first, {});
    expect(Object.values(first.inputs).map(({ whole }) => whole.mock.calls.length)).toEqual([1, 2, 2]);
    expect(workers).toHaveLength(1);
  });

  test("holds up no other solve, and serves again after a cancel and after a refusal", async () => {
    const workers = watchWorkers();
    const { solve } = new SolverThreads(script);
    const controller = new AbortController();
    const endless = solve(jobOn({ depth, guide }, ENDLESS), { signal: controller.signal });
    const turned = { ...small, width: small.height, height: small.width };
    await expect(solve(jobOn({ depth, guide: turned }), {})).rejects.toThrow(InputError);
    controller.abort();
    await expect(endless).rejects.toThrow(CancelledError);
    expect((await solve(jobOn({ depth, guide }), {})).output.width).toBe(depth.width);
    expect(workers).toHaveLength(2);
    await vi.waitFor(() => expect(workers[1].threadId).toBe(-1), 30_000);
  });

  test("ends when idle, and another takes the next solve", async () => {
    const workers = watchWorkers();
    const { solve } = new SolverThreads(script, 1);
    const job = jobOn({ depth });
    const { output } = await solve(job, {});
    await vi.waitFor(() => expect(workers[0].threadId).toBe(-1), 30_000);
    expect((await solve(job, {})).output).toEqual(output);
  });

  test.each([
    ["throw new Error('No memory')", "No memory"],
    ["process.exit(3)", "exit code 3"],
  ])("that dies of %s fails its solve, and is replaced", async (death, reason) => {
    watchWorkers();
    const mortal = join(folder, "mortal.js");
    const dies = `require("node:worker_threads").parentPort.on("message", ({ params }) => { if (params.preset === "paper") { ${death} } })`;
    writeFileSync(mortal, `${dies}; require("./solver-thread.js");`);
    const { solve } = new SolverThreads(mortal);
    await expect(solve(jobOn({ depth, guide }, ENDLESS), {})).rejects.toThrow(
      `The solver stopped (${reason})`,
    );
    expect((await solve(jobOn({ depth }), {})).engine).toBe("cpu");
  });
});

describe("a document's solves", () => {
  function open() {
    const solves = [];
    const shared = new SharedSolves(
      (job, hooks) => new Promise((resolve, reject) => solves.push({ job, ...hooks, resolve, reject })),
    );
    const ask = (job = jobOn({ depth })) => {
      const [controller, progress] = [new AbortController(), []];
      const result = shared.solve(job, {
        signal: controller.signal,
        onProgress: (share) => progress.push(share),
      });
      return { result: result.catch((error) => error), progress, cancel: () => controller.abort() };
    };
    return { solves, ask };
  }

  test("serve all who ask for one job, during its solve and after", async () => {
    const { solves, ask } = open();
    const [page, save] = [ask(), ask()];
    solves[0].onProgress(0.5);
    solves[0].resolve("result");
    expect([await page.result, await save.result, await ask().result]).toEqual(Array(3).fill("result"));
    expect([page.progress, save.progress, solves.length]).toEqual([[0.5], [0.5], 1]);
  });

  test.each([
    { parameters: { smoothness: 2 } },
    { preset: "fast" },
    { kind: "depth" },
    { strokes: [{ mark: "wrong", radius: 1, points: [[0, 0]] }] },
    { inputs: { depth: held(depth, "newer") } },
    { neighbours: { frames: [{ input: "depth" }] } },
  ])("solve anew for %j", async (change) => {
    const { solves, ask } = open();
    const first = ask();
    solves[0].resolve("result");
    await first.result;
    ask(jobOn({ depth }, change));
    expect(solves).toHaveLength(2);
  });

  test("are cancelled only when no one waits, and keep no failure", async () => {
    const { solves, ask } = open();
    const [page, save] = [ask(), ask()];
    page.cancel();
    expect([await page.result, solves[0].signal.aborted]).toEqual([expect.any(CancelledError), false]);
    save.cancel();
    expect(solves[0].signal.aborted).toBe(true);

    const again = ask();
    solves[1].reject(new Error("No memory"));
    expect((await again.result).message).toBe("No memory");
    ask();
    expect(solves).toHaveLength(3);
  });
});

test("a GPU is started for much work, in one job or many, and no job changes its engine", () => {
  const jobOf = (megapixels, parameters) => ({
    ...jobOn({}, { parameters }),
    inputs: { depth: { id: "depth", known: { info: { width: 1000, height: 1000 * megapixels } } } },
  });
  expect(new GpuStart().paysFor(jobOf(12, {}))).toBe(true);
  expect(new GpuStart().paysFor(jobOf(1, { iterations: 500 }))).toBe(true);
  const start = new GpuStart();
  const small = Array.from({ length: 100 }, (_, smoothness) => jobOf(1, { smoothness }));
  expect(small.map(() => start.paysFor(small[0]))).not.toContain(true);
  const answers = small.map((job) => start.paysFor(job));
  expect(answers.join()).toMatch(/^(false,){2,}(true,)+true$/);
  expect(small.map((job) => start.paysFor(job))).toEqual(answers);
});
