// The page's state against a scripted host. The worker only records what it is asked, and answers when told to.
import { afterEach, describe, expect, test, vi } from "vitest";
import { Peer } from "../../src/protocol/peer";
import { solvingHandlers } from "../../src/protocol/solving";
import type { PageJob } from "../../src/protocol/state";

const SHAPE = { width: 4, height: 1, channels: 1 };
const map = (...values) => ({ ...SHAPE, data: Float32Array.from(values) });
const layer = (key, id = key) => ({ key, id, label: key, role: "file" });
const jobWith = (parameters = {}, engine = "gpu") => ({
  task: "refine",
  preset: "best",
  parameters,
  strokes: [],
  inputs: { depth: layer("a") },
  engine,
});
/** After all promises, and the timers that they set. */
const settled = () => new Promise((resolve) => setTimeout(() => setTimeout(resolve)));

/** `units` are by layer id. No pixels are sent until `loading` has settled. */
async function openPage({ kept = undefined, units = {}, loading = Promise.resolve() } = {}) {
  vi.resetModules();
  const { WorkerClient } = await import("../../src/webview/worker/client");
  const solves = [];
  vi.spyOn(WorkerClient.prototype, "status").mockResolvedValue({ engine: "gpu", adapter: "test" });
  vi.spyOn(WorkerClient.prototype, "solve").mockImplementation(
    ({ parameters, previewPixels }, { signal } = {}) =>
      new Promise((resolve, reject) => {
        const result = { output: map(1, 2, 3, 4), derived: {}, notices: [], solveMs: 1 } as never;
        if (previewPixels) return resolve(result);
        signal?.addEventListener("abort", () => reject(new Error("Cancelled")));
        solves.push({ parameters, signal, finish: () => (resolve(result), settled()) });
      }),
  );

  let toPage;
  vi.stubGlobal("addEventListener", (_, listener) => (toPage = listener));
  vi.stubGlobal("requestAnimationFrame", queueMicrotask);
  const calls = [];
  const onHost = [];
  const { solve, solvedRows } = solvingHandlers(async (job: PageJob) => {
    onHost.push(job.parameters);
    const [output, confidence] = [map(5, 6, 7, 8), map(1, 1, 0, 0)];
    return { output, confidence, engine: "cpu", derived: {}, notices: [], solveMs: 1 } as never;
  });
  const host = new Peer<never, never>((data) => queueMicrotask(() => toPage({ data })), {
    ready: () => ({}),
    paysForGpu: ({ job }) => job.parameters.iterations > 100,
    solve,
    solvedRows: (params, hooks) => (onHost.push(params.part), solvedRows(params, hooks)),
    describe: ({ layer }) => ({ ...SHAPE, content: "depth", interpretation: {}, unit: units[layer] }),
    pixels: () => loading.then(() => map(10, 20, 40, 60)),
    viewChanged: ({ view }) => void calls.push(view.colourMap),
    step: ({ by }) => void calls.push(by),
  } as never) as Peer<object, Record<string, (params: unknown) => unknown>>;
  const { link } = await import("../../src/webview/state/link");
  const vscode = {
    getState: () => kept,
    setState: (state) => state,
    postMessage: (data) => host.receive(data),
  };
  await link(vscode, () => undefined);

  const { ACTIONS, perform } = await import("../../src/webview/keys/shortcuts");
  return {
    host,
    calls,
    solves,
    onHost,
    rest: vi.spyOn(WorkerClient.prototype, "rest"),
    press: (...keys) => keys.forEach((key) => perform(ACTIONS.get(key))),
    publish: (state) =>
      host.call("setState", { layers: [layer("a")], tasks: [], engine: "cpu", ...state }).then(settled),
    ...(await import("../../src/webview/state/host")),
    ...(await import("../../src/webview/state/solving")),
    ...(await import("../../src/webview/state/view")),
    ...(await import("../../src/webview/display/range")),
    ...(await import("../../src/webview/display/pictures")),
  };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe("solving", () => {
  test.each(["before", "during", "after"])(
    "a job is solved once if the host asks %s its solve",
    async (when) => {
      const { host, publish, solves, showsDocument } = await openPage();
      const askIf = (now) => (when === now ? [host.call("solve", { job: jobWith() })] : []);
      const asked = askIf("before");
      await publish({ job: jobWith() });
      asked.push(...askIf("during"));
      await solves[0].finish();
      asked.push(...askIf("after"));
      expect(await Promise.all(asked)).toMatchObject([{ shapes: { output: SHAPE } }]);
      expect([solves.length, showsDocument.value]).toEqual([1, true]);
    },
  );

  test("a newer job cancels the one before, unless the host waits for that", async () => {
    const { host, publish, solves, showsDocument } = await openPage();
    await publish({ job: jobWith() });
    await publish({ job: jobWith({ smoothness: 2 }) });
    expect(solves.map(({ signal }) => signal.aborted)).toEqual([true, false]);

    const asked = host.call("solve", { job: jobWith({ smoothness: 2 }) });
    await publish({ job: jobWith({ smoothness: 3 }) });
    expect(solves).toHaveLength(2);
    await solves[1].finish();
    await asked;
    expect([showsDocument.value, solves[2].parameters]).toEqual([false, { smoothness: 3 }]);
    await solves[2].finish();
    expect(showsDocument.value).toBe(true);
  });

  test("a page with no job solves for the host, shows nothing of it, and stops when the host does", async () => {
    const { host, publish, solves, fullResult } = await openPage();
    await publish({});
    const controller = new AbortController();
    const asked = host.call("solve", { job: jobWith() }, { signal: controller.signal });
    await settled();
    controller.abort();
    await expect(asked).rejects.toThrow();
    await settled();
    expect(solves[0].signal.aborted).toBe(true);

    const again = host.call("solve", { job: jobWith() });
    await settled();
    await solves[1].finish();
    expect([await again, fullResult.value]).toMatchObject([{ solveMs: 1 }, undefined]);
  });

  test("with no GPU the host solves, previews stay in the page, and a confidence crosses once it is shown", async () => {
    const page = await openPage();
    const { publish, solves, onHost, fullResult, previewTuning, preview, view } = page;
    await publish({ job: jobWith({}, "cpu") });
    expect([fullResult.value.result.output, onHost]).toEqual([map(5, 6, 7, 8), [{}, "output"]]);
    for (const overlays of [["confidence"], [], ["confidence"]] as const) {
      view.overlays.value = [...overlays];
      await settled();
    }
    expect(page.resultConfidence.value.pyramid.raster).toEqual(map(1, 1, 0, 0));
    expect(onHost.filter((asked) => typeof asked === "string")).toEqual(["output", "confidence"]);

    previewTuning({ parameters: { smoothness: 2 } });
    await settled();
    expect(preview.value.result.output).toEqual(map(1, 2, 3, 4));
    await expect.poll(() => onHost).toContainEqual({ smoothness: 2 });
    expect(solves).toEqual([]);
  });

  test("under auto, a page with a GPU solves only what the host finds worth it", async () => {
    const { publish, solves, onHost } = await openPage();
    for (const iterations of [1, 1000]) await publish({ job: jobWith({ iterations }, "auto") });
    expect([onHost, solves]).toMatchObject([
      [{ iterations: 1 }, "output"],
      [{ parameters: { iterations: 1000 } }],
    ]);
  });

  test("a hidden page gives the GPU back after each solve", async () => {
    const { publish, solves, hidden, rest } = await openPage();
    await publish({ job: jobWith() });
    hidden.value = true;
    expect(rest).not.toHaveBeenCalled();
    await solves[0].finish();
    await publish({ job: jobWith({ smoothness: 2 }) });
    expect(rest).toHaveBeenCalledTimes(1);
    await solves[1].finish();
    expect(rest).toHaveBeenCalledTimes(2);
  });

  test("a moving slider gives previews, and only its last value is solved in full", async () => {
    const { publish, solves, previewTuning, preview, showsDocument } = await openPage();
    await publish({ job: jobWith() });
    await solves[0].finish();
    for (const smoothness of [2, 3, 4]) previewTuning({ parameters: { smoothness } });
    await expect.poll(() => solves).toHaveLength(2);
    expect([preview.value.job.parameters, solves[1].parameters]).toEqual([
      { smoothness: 4 },
      { smoothness: 4 },
    ]);
    await solves[1].finish();
    expect([preview.value, showsDocument.value]).toEqual([undefined, false]);
  });
});

describe("the range", () => {
  test.each([
    [100, 200],
    [1, 2],
    [-9, -5],
  ])("%d to %d can be typed over 10 to 60 in either order", async (low, high) => {
    const { publish, legend, setRange, typeRangeEnd } = await openPage();
    await publish({});
    for (const ends of [
      ["low", "high"],
      ["high", "low"],
    ] as const) {
      setRange({ low: 10, high: 60 });
      for (const end of ends) typeRangeEnd(end, { low, high }[end]);
      expect(legend.value.range).toMatchObject({ low, high });
    }
  });

  test("stays when the file changes, but not when its unit does", async () => {
    const { publish, legend, setRange } = await openPage({ units: { a: "mm", newer: "mm", metres: "m" } });
    await publish({});
    setRange({ low: 1000, high: 2000 });
    await publish({ layers: [layer("a", "newer")] });
    expect(legend.value.range.high).toBe(2000);
    await publish({ layers: [layer("a", "metres")] });
    expect(legend.value.range).toEqual(legend.value.automatic);
  });

  test("that came with the view from a file in another unit is not used", async () => {
    const kept = { view: { ranges: { values: { low: 1000, high: 2000, unit: "mm" } } } };
    const { publish, legend } = await openPage({ kept, units: { a: "m" } });
    await publish({});
    expect(legend.value.range).toEqual(legend.value.automatic);
  });
});

describe("keys", () => {
  test("wait for the picture, in order, but a step does not", async () => {
    let send;
    const { publish, press, calls, legend } = await openPage({
      loading: new Promise((resolve) => (send = resolve)),
    });
    await publish({});
    press("E", "R", "E", "S");
    expect(calls).toEqual([1]);
    send();
    await settled();
    const { range, automatic } = legend.value;
    expect(range.high - range.low).toBeCloseTo(0.8 * (automatic.high - automatic.low));
  });

  test("the host has the view before a step, also one that came back from a reload", async () => {
    const { publish, press, calls } = await openPage({ kept: { view: { colourMap: "magma" } } });
    await publish({});
    press("S", "C", "W");
    expect(calls).toEqual(["magma", 1, "grey", -1]);
  });
});
