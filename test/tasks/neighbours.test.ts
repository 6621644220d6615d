// refine with neighbouring frames, on a sequence that the test renders: a camera passes a post before a slanted wall.
import { describe, expect, it } from "vitest";
import { translationBy } from "../../src/model/camera/transform";
import { hash } from "../../src/model/hash";
import { rasterOf, valueAt } from "../runner/support";
import { useRunner } from "../support/runner";
import { mapOf, meanRelativeError, SIZE } from "./room";

const solver = useRunner();
const camera = { fx: 300, fy: 300, cx: 159.5, cy: 119.5 };
const OFFSETS = [-2, -1, 1, 2];
const STRIDE = 0.04;

/** The depth that a camera at this x sees. The wall is z = 3 + 0.3 x, with ripples. */
function depthFrom(eye, x, y) {
  const ray = (x - camera.cx) / camera.fx;
  if (Math.abs(eye + 1.5 * ray) < 0.1) return 1.5;
  return (3 + 0.3 * eye + 0.03 * Math.sin(y / 8)) / (1 - 0.3 * ray);
}
const truth = mapOf((x, y) => depthFrom(0, x, y));
const frameAt = (offset, stride = STRIDE) =>
  mapOf((x, y) => depthFrom(offset * stride, x, y) * (1 + 0.03 * hash(x >> 1, y >> 1, offset + 3)));
const inBox = (left, top, side) => (x, y) => x >= left && x < left + side && y >= top && y < top + side;
const painted = (map, isInside, value) => mapOf((x, y) => (isInside(x, y) ? value : valueAt(map, x, y)));
const guideOf = (isMover: (x, y) => boolean = () => false) =>
  rasterOf(
    Uint8Array,
    SIZE,
    1,
    (x, y) => (isMover(x, y) ? 240 : valueAt(truth, x, y) < 2 ? 40 : 140) + 4 * hash(x, y, 1),
  );

async function refine(frameOf, { posed = true, guide = guideOf(), offsets = OFFSETS, ...more } = {}) {
  const frames = offsets.map((offset) => ({
    input: `frame ${offset}`,
    transform: posed ? translationBy([-offset * STRIDE, 0, 0]) : undefined,
  }));
  const maps = Object.fromEntries(offsets.map((offset) => [`frame ${offset}`, frameOf(offset)]));
  const inputs = { depth: frameOf(0), guide, ...maps };
  return (
    await solver.solve({ task: "refine", kind: "depth", inputs, neighbours: { camera, frames }, ...more })
  ).output;
}
const errorOf = async (...args) => meanRelativeError(await refine(...args), truth);

describe("neighbouring frames", () => {
  it.each(["best", "fast"])("lower the noise: %s", async (preset) => {
    expect(await errorOf(frameAt, { preset })).toBeLessThan(
      0.9 * (await errorOf(frameAt, { preset, offsets: [] })),
    );
  });

  it.each([
    [1, "metres"],
    [1000, "millimetres"],
  ])("are placed by poses in metres where a depth of %d to the metre states no unit", async (steps, unit) => {
    const inSteps = (offset) => {
      const frame = frameAt(offset);
      return mapOf((x, y) => steps * valueAt(frame, x, y));
    };
    const frames = OFFSETS.map((offset) => ({
      input: `frame ${offset}`,
      transform: translationBy([-offset * STRIDE, 0, 0]),
    }));
    const maps = Object.fromEntries(OFFSETS.map((offset) => [`frame ${offset}`, inSteps(offset)]));
    const { output, notices } = await solver.solve({
      task: "refine",
      kind: "depth",
      inputs: { depth: inSteps(0), guide: guideOf(), ...maps },
      neighbours: { camera, frames, lacksUnit: true },
    });
    expect(notices).toEqual([expect.stringContaining(`guessed to be in ${unit}.`)]);
    expect(
      meanRelativeError(
        mapOf((x, y) => valueAt(output, x, y) / steps),
        await refine(frameAt),
      ),
    ).toBeLessThan(1e-4);
  });

  it("fill a hole with what they saw there", async () => {
    const frameOf = (offset) => (offset ? frameAt(offset) : painted(frameAt(0), inBox(125, 60, 70), NaN));
    expect(valueAt(await refine(frameOf), 160, 95)).toBeCloseTo(1.5, 1);
    expect(valueAt(await refine(frameOf, { offsets: [] }), 160, 95)).toBeGreaterThan(2);
  });

  it("count also where the camera has moved so far back that they share no depth with the frame", async () => {
    const wall = (depth, seed) => mapOf((x, y) => depth * (1 + 0.02 * hash(x >> 3, y >> 3, seed)));
    const frames = [1, 2, 3].map((step) => ({
      input: `${step}`,
      transform: translationBy([0, 0, 0.1 * step]),
    }));
    const inputs = { depth: wall(2, 0), 1: wall(2.1, 1), 2: wall(2.2, 2), 3: wall(2.3, 3) };
    const errorWith = async (used) => {
      const request = { task: "refine", kind: "depth", inputs, parameters: { smoothness: 0.25 } };
      const { output } = await solver.solve({ ...request, neighbours: { camera, frames: used } });
      return meanRelativeError(
        output,
        mapOf(() => 2),
      );
    };
    expect(await errorWith(frames)).toBeLessThan(0.75 * (await errorWith([])));
  });

  it("remove points that they saw through", async () => {
    const frameOf = (offset) => (offset ? frameAt(offset) : painted(frameAt(0), inBox(60, 60, 10), 2));
    expect(valueAt(await refine(frameOf), 65, 65)).toBeCloseTo(valueAt(truth, 65, 65), 1);
    expect(valueAt(await refine(frameOf, { offsets: [], guide: null }), 65, 65)).toBeCloseTo(2, 1);
  });

  it.each([
    ["fast", 60, OFFSETS],
    ["slowly", 3, OFFSETS],
    ["slowly, in the last frame", 3, [-2, -1]],
  ])("keep a thing that moves %s where it is, and leave no ghost", async (_name, speed, offsets) => {
    const moverAt = (offset) => inBox(230, 100 + speed * offset, 30);
    const frameOf = (offset) => {
      const frame = painted(frameAt(offset), moverAt(offset), 2);
      // The frame itself has a hole where the thing was before.
      return offset || speed < 30 ? frame : painted(frame, moverAt(-1), NaN);
    };
    const result = await refine(frameOf, { offsets, guide: guideOf(moverAt(0)) });
    const wrong = mapOf((x, y) => +(x > 200 && valueAt(result, x, y) < 2.5 !== moverAt(0)(x, y)));
    expect(wrong.data.filter(Boolean).length).toBeLessThan(10);
  });

  it("with no poses help a camera that stands still, and do not harm one that moves", async () => {
    const alone = await errorOf(frameAt, { offsets: [] });
    expect(await errorOf((offset) => frameAt(offset, 0), { posed: false })).toBeLessThan(0.9 * alone);
    expect(await errorOf((offset) => frameAt(offset, 0.1), { posed: false })).toBeLessThan(1.05 * alone);
  });

  it("serve a disparity whose camera has a baseline, and refuse one that has none", async () => {
    const frameOf = (offset) => ({ ...truth, data: frameAt(offset).data.map((depth) => 30 / depth) });
    const frames = OFFSETS.map((offset) => ({
      input: `${offset}`,
      transform: translationBy([-1000 * offset * STRIDE, 0, 0]),
    }));
    const depth = painted(frameOf(0), inBox(125, 60, 70), NaN);
    const inputs = { depth, ...Object.fromEntries(OFFSETS.map((offset) => [offset, frameOf(offset)])) };
    const solve = (rig) =>
      solver.solve({
        task: "refine",
        kind: "disparity",
        inPixels: true,
        inputs,
        neighbours: { camera: rig, frames },
      });
    expect(valueAt((await solve({ ...camera, baseline: 100 })).output, 160, 95)).toBeCloseTo(20, 0);
    await expect(solve(camera)).rejects.toThrow(/baseline/);
  });
});
