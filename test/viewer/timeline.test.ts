// The timeline's state against a scripted host, whose frame N holds the values N, 2N, 3N and 4N.
import { afterEach, expect, test, vi } from "vitest";
import { areConsecutive, counterpartOf } from "../../src/datasets/sequence";
import { pack } from "../../src/extension/layers/pack";
import { EdgewiseError } from "../../src/model/errors";
import { unpack } from "../../src/protocol/frames";
import { Peer } from "../../src/protocol/peer";
import { LayerCache } from "../../src/webview/worker/layers";

const INFO = { width: 4, height: 1, channels: 1, content: "depth", interpretation: {} };
const valuesOf = (id: string) => Float32Array.from([1, 2, 3, 4], (factor) => factor * parseInt(id));
const layersOf = (index: number, isOfFrame?: boolean) =>
  ["file", "result", "guide"].map((key) => ({
    key,
    role: key,
    id: `${index} ${key}${isOfFrame ? "" : " own"}`,
    label: `${key} ${index}`,
    isOfFrame,
  }));
const settled = () => new Promise((resolve) => setTimeout(resolve));

/** The opened file is frame 1 of 100. A layer in `slow` waits for its promise. */
async function openSequence(slow: Record<string, Promise<unknown>> = {}) {
  vi.resetModules();
  const state = {
    ...(await import("../../src/webview/state/host")),
    ...(await import("../../src/webview/state/versions")),
    ...(await import("../../src/webview/state/view")),
    ...(await import("../../src/webview/state/timeline")),
    ...(await import("../../src/webview/display/pictures")),
    ...(await import("../../src/webview/display/playback")),
  };
  const [fetched, reported] = [[] as string[], [] as number[]];
  const host = new Peer<never, never>((message) => queueMicrotask(() => receive(message)), {
    describe: () => INFO,
    pixels: ({ layer }) => ({ ...INFO, data: valuesOf(layer) }),
    frame: ({ index }) => ({ index, layers: layersOf(index, true), camera: {} }),
    frameShown: ({ index }) => void reported.push(index),
    async packedLayer({ layer }) {
      fetched.push(layer);
      await slow[layer];
      if (layer === "13 file") throw new EdgewiseError("13.png: There is no such file.");
      return { info: INFO, samples: valuesOf(layer) };
    },
  } as never);
  const receive = state.connect((message) => host.receive(message), {} as never);
  state.keepLayersLoaded();
  state.keepFrameShown();
  const sequence = { count: 100, own: 1, revision: 0 };
  state.documentState.value = { layers: layersOf(1), tasks: [], engine: "cpu", sequence } as never;
  await settled();
  const onScreen = () => state.pictures.value.map(({ surface }) => surface.version.pyramid.raster.data[0]);
  return { ...state, fetched, reported, onScreen };
}

afterEach(() => vi.useRealTimers());

test("scrubbing reads the last frame asked for and those after it, of what is shown, and each only once", async () => {
  const page = await openSequence();
  const { low, high } = page.legend.value!.range;
  for (const index of [20, 30, 40, 50]) page.goToFrame(index);
  await settled();
  expect([page.onScreen(), page.reported.at(-1)]).toEqual([[50], 50]);
  expect(page.fetched).toEqual([20, 50, 51, 52, 53, 54].map((index) => `${index} file`));
  page.stepFrame(1);
  page.stepFrame(1);
  await settled();
  expect([page.onScreen(), page.fetched.slice(6)]).toEqual([[52], ["55 file", "56 file"]]);
  expect(page.legend.value!.range).toMatchObject({ low, high });
});

test("a frame's input and result come on screen together, and until then the host hears of the old frame", async () => {
  let arrive!: (value?: unknown) => void;
  const page = await openSequence({ "2 result": new Promise((resolve) => (arrive = resolve)) });
  page.selection.reference.value = "result";
  await settled();
  page.stepFrame(1);
  await settled();
  expect([page.onScreen(), page.reported]).toEqual([[1, 1], [1]]);
  arrive();
  await settled();
  expect([page.onScreen(), page.reported]).toEqual([
    [2, 2],
    [1, 2],
  ]);
});

test("playback waits for each drawing, passes a missing frame, and pauses on the frame on screen", async () => {
  let arrive!: (value?: unknown) => void;
  const page = await openSequence({ "15 file": new Promise((resolve) => (arrive = resolve)) });
  vi.useFakeTimers();
  page.goToFrame(11);
  page.playOrPause();
  for (const index of [12, 13, 14]) {
    await vi.advanceTimersByTimeAsync(1000);
    expect(page.frameIndex.value).toBe(index);
    page.drawnFrame.value = index;
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect([page.wantedFrame.value, page.actionError.value]).toEqual([15, "13.png: There is no such file."]);
  page.playOrPause();
  arrive();
  await vi.advanceTimersByTimeAsync(1000);
  expect([page.onScreen(), page.reported.slice(-3)]).toEqual([[14], [12, 13, 14]]);
});

test("the page keeps 256 MB of the frames used last, and none while it is hidden", async () => {
  const asked: string[] = [];
  const packedLayer = (_, { layer }) => (asked.push(layer), { info: INFO, samples: { byteLength: 1e8 } });
  const cache = new LayerCache({ call: async (...call) => packedLayer(...call) } as never);
  for (const id of [..."abacab", "hidden", "b"]) {
    if (id !== "hidden") await cache.overview({ id, isOfFrame: true } as never);
    cache.keepOnly([], id !== "hidden");
  }
  expect(asked.join("")).toBe("abcbb");
});

test.each([
  [
    "a sensor's depth",
    true,
    Float32Array.from({ length: 4e4 }, (_, at) => (at % 90 ? (at >> 6) / 1e3 : NaN)),
  ],
  ["a network's map", false, Float32Array.from({ length: 4e4 }, (_, at) => Math.sin(at * at))],
  ["a picture", true, Uint8Array.from({ length: 4e4 }, (_, at) => at >> 4)],
])("the samples of %s cross unchanged", async (_, isDeflated, data) => {
  const raster = { width: 200, height: 200, channels: 1, data };
  const source = { whileHeld: (use) => use(), decode: async () => ({ info: raster }), whole: () => raster };
  const packed = await pack(source as never);
  expect("deflated" in packed.samples!).toBe(isDeflated);
  const { data: arrived } = (await unpack(packed))!;
  expect(arrived.constructor).toBe(data.constructor);
  expect(Buffer.from(arrived.buffer).equals(Buffer.from(data.buffer))).toBe(true);
});

const frame = (name: string, more = {}) => ({
  map: `/d/${name}.png`,
  scene: { name, depths: [`/d/${name}.png`], ...more },
});

test.each([
  ["/rgb/a.jpg", "/rgb/b.jpg"],
  ["/d/1.refined-1.png", "/d/10.refined-1.png"],
  ["/run1/pred_1.npy", "/run1/pred_10.npy"],
  ["/predictions/a.npy", "/predictions/b.npy"],
  ["/truth/1.png", "/truth/10.png"],
  ["/d/11.png", undefined],
  ["/other/background.png", undefined],
])("in another frame, %s is %s", (path, expected) => {
  const from = frame("1", { image: "/rgb/a.jpg", truth: "/truth/1.png" });
  expect(counterpartOf(path, from, frame("10", { image: "/rgb/b.jpg" }))).toBe(expected);
});

test("maps that only share a folder are no sequence", () => {
  expect(areConsecutive([frame("f9"), frame("f10")])).toBe(true);
  expect(areConsecutive([frame("door", { time: 1 }), frame("hall", { time: 2 })])).toBe(true);
  expect(areConsecutive([frame("door"), frame("hall1"), frame("hall2")])).toBe(false);
  expect(areConsecutive([frame("1", { pose: "/1.txt" })])).toBe(false);
});
