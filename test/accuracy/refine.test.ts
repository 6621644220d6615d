import { expect, it } from "vitest";
import {
  authorsRefining,
  blurredRefining,
  enlargedRefining,
  matcherRefining,
  sparseFilling,
  speckledRefining,
  truthRefining,
} from "../../bench/accuracy/depth-cases";
import { flawedPairs, FLAWS } from "../../bench/accuracy/flawed-pairs";
import { errors, flyingPixels, mean, meanErrors } from "../../bench/accuracy/measures";
import { baseline, edgewise } from "../../bench/accuracy/methods";
import { measureAll } from "../../bench/accuracy/table";
import { HELD_OUT } from "../../bench/fit/held-out";
import { hasTools } from "../formats/tools";
import { rasterOf, valueAt } from "../runner/support";
import { describeWithData } from "../support/data";
import { useRunner } from "../support/runner";
import { expectReached } from "./reached";

const errorsBy = (method, cases) => measureAll(method, cases, (result, { truth }) => errors(result, truth));

const withInputs = (one, inputs) => ({
  ...one,
  request: { ...one.request, inputs: { ...one.request.inputs, ...inputs } },
});

function inDimRoom(one) {
  const { guide } = one.request.inputs;
  const dim = rasterOf(Uint8Array, guide, 3, (x, y, channel) =>
    x < 60 && y < 30 ? 255 : 0.2 * valueAt(guide, x, y, channel),
  );
  return withInputs(one, { guide: dim });
}

describeWithData("refining and filling", () => {
  const solver = useRunner();

  it.each([
    [
      "refine with the right image",
      () => matcherRefining(true),
      "best",
      { mae: 1.08, rmse: 3.52, bad1: 13.6, flying: 4.2 },
    ],
    [
      "refine with no right image",
      () => matcherRefining(false),
      "best",
      { mae: 1.47, rmse: 4.36, bad1: 18.4, flying: 4.2 },
    ],
    ["refine fast", () => matcherRefining(false), "fast", { mae: 1.52, rmse: 4.51, bad1: 19.3, flying: 5.2 }],
    ["refine the authors' input", authorsRefining, "best", { mae: 2.59, rmse: 8.15, bad1: 20.1 }],
    ["fill from 1 % samples", sparseFilling, "best", { mae: 0.56, rmse: 2.27, bad1: 7.9 }],
    ["refine as the paper does", () => matcherRefining(true), "paper", { mae: 1.9, rmse: 5.03 }],
  ])("keeps its figures: %s", async (_name, load, preset, reached) => {
    const cases = await load();
    const after = await measureAll(edgewise(solver, { preset }), cases, (result, { truth }) => ({
      ...errors(result, truth),
      flying: flyingPixels(result, truth),
    }));
    expectReached({ ...meanErrors(after), flying: mean(after.map(({ flying }) => flying)) }, reached);
    if (preset === "paper") return;
    const before = await errorsBy(baseline, cases);
    cases.forEach(({ name }, i) =>
      expect.soft(after[i].mae, `harm to ${name}`).toBeLessThanOrEqual(before[i].mae),
    );
  });

  it.skipIf(!hasTools).each(Object.keys(FLAWS))("gains from a right image in spite of %s", async (flaw) => {
    const scenes = (await matcherRefining(true)).filter(({ name }) => /Adirondack|Teddy/.test(name));
    const cases = await flawedPairs(scenes, FLAWS[flaw]);
    const [before, after] = [await errorsBy(baseline, cases), await errorsBy(edgewise(solver), cases)];
    cases.forEach(({ name }, i) => expect.soft(after[i].mae, name).toBeLessThan(0.85 * before[i].mae));
  });

  it.each([
    ["a true map enlarged twofold", () => blurredRefining(false, 2, 0), 1],
    ["a true map enlarged fourfold, and bent", () => blurredRefining(false, 4, 1.5), 0.88],
    ["a matcher's map enlarged twofold", () => enlargedRefining(false), 0.9],
  ])("improves %s, on each held-out scene", async (_name, load, share) => {
    const cases = (await load()).filter(({ name }) => HELD_OUT.includes(name));
    const [before, after] = [await errorsBy(baseline, cases), await errorsBy(edgewise(solver), cases)];
    cases.forEach(({ name }, i) => expect.soft(after[i].mae, name).toBeLessThan(share * before[i].mae));
  });

  it.each([
    ["refine", () => matcherRefining(false)],
    ["fill", sparseFilling],
  ])("%s is hardly worse in a dim room with a bright lamp", async (_task, load) => {
    const cases = (await load()).slice(0, 3);
    const usual = meanErrors(await errorsBy(edgewise(solver), cases));
    expect(meanErrors(await errorsBy(edgewise(solver), cases.map(inDimRoom))).mae).toBeLessThan(
      1.1 * usual.mae,
    );
  });

  it.each([false, true])("mends a true map with 5 % specks (right image: %s)", async (withRight) => {
    const cases = (await speckledRefining(withRight)).slice(0, 3);
    expect(meanErrors(await errorsBy(edgewise(solver), cases)).bad1).toBeLessThan(1.5);
  });

  it.each([false, true])(
    "moves under 3 % of a true map by more than a pixel (right image: %s)",
    async (withRight) => {
      expect(meanErrors(await errorsBy(edgewise(solver), await truthRefining(withRight))).bad1).toBeLessThan(
        3,
      );
    },
  );
});
