import { describe, expect, it } from "vitest";
import { runBatch } from "../../src/pipeline/batch/run";
import { solveScene } from "../../src/pipeline/batch/solve";
import { decodeFrame } from "../../src/pipeline/recent-frames";
import { frames, mapFile, plan, SETTINGS } from "./support";

const NUMBERS = Array.from({ length: 12 }, (_, index) => index + 1);

/** A host of its own on the same files, which notes the frames that it decodes. Its result is the sum of its frames. */
function threadOf(host, { keepsPixels = true } = {}) {
  const decoded = [];
  const decode = (input, ...rest) => {
    if (input.address.startsWith("/d/depth")) decoded.push(parseInt(input.address.slice("/d/depth/".length)));
    return host.codec.decode(input, ...rest);
  };
  async function solve(job) {
    const { output, ...rest } = await host.solve(job);
    const sum = job.neighbours.frames.reduce((total, { input }) => total + job.inputs[input].data[0], 0);
    return { ...rest, output: { ...output, data: output.data.map((value) => value + sum) } };
  }
  const release = keepsPixels ? undefined : host.codec.release;
  return { ...host, solve, decoded, codec: { ...host.codec, decode, release } };
}

async function runOn(count, options) {
  const host = await frames(...NUMBERS);
  const threads = Array.from({ length: count }, () => threadOf(host, options));
  const solve = (order, hooks, _pending, thread) => solveScene(threads[thread], order, hooks);
  const runner = {
    host,
    pool: { size: count, lanes: 3 * count, solve },
    process: { name: "live-1", hasEnded: () => false },
    root: "/",
    version: "0.1.0",
  };
  const settings = { ...SETTINGS, parameters: { neighbours: 2 } };
  const { report, solved } = await runBatch(await plan(host, { settings }), runner);
  expect(solved).toBe(NUMBERS.length);
  return { report, decoded: threads.map(({ decoded }) => decoded.sort((a, b) => a - b)) };
}

describe("a batch with neighbours", () => {
  it("deals runs of frames to its threads, each of which decodes a frame once", async () => {
    expect((await runOn(2)).decoded).toEqual([NUMBERS.slice(0, 8), NUMBERS.slice(4)]);
  });

  it("gives what it gives when every frame is decoded anew", async () => {
    const anew = await runOn(1, { keepsPixels: false });
    expect(anew.decoded[0].length).toBeGreaterThan(4 * NUMBERS.length);
    expect((await runOn(2)).report).toEqual(anew.report);
  });

  it("keeps only the last frames, and none that has changed", async () => {
    const thread = threadOf(await frames(...NUMBERS));
    const valueOf = async (n) =>
      (await decodeFrame(thread, { address: `/d/depth/${n}.pfm` }, 1)).raster.data[0];
    for (const n of [...NUMBERS, 12, 1]) await valueOf(n);
    expect(thread.decoded).toEqual([...NUMBERS, 1]);
    thread.files.write("/d/depth/1.pfm", await mapFile(77));
    expect(await valueOf(1)).toBe(77);
  });
});
