import { expect, it } from "vitest";
import {
  authorsRefining,
  blurredRefining,
  enlargedRefining,
  matcherRefining,
  sparseFilling,
  truthRefining,
} from "../../bench/accuracy/depth-cases";
import { flawedPairs, FLAWS } from "../../bench/accuracy/flawed-pairs";
import { errors, meanErrors } from "../../bench/accuracy/measures";
import { baseline, edgewise } from "../../bench/accuracy/methods";
import { measureAll } from "../../bench/accuracy/table";
import { HELD_OUT } from "../../bench/fit/held-out";
import { hash } from "../../src/core/hash";
import { hasTools } from "../formats/tools";
import { rasterOf, valueAt } from "../solver/support";
import { describeWithData } from "../support/data";
import { useSolver } from "../support/solver";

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
  const solver = useSolver();

  it.each([
    ["refine with the right image", () => matcherRefining(true), "best", { mae: 1.68, rmse: 4.75, bad1: 21 }],
    [
      "refine with no right image",
      () => matcherRefining(false),
      "best",
      { mae: 1.75, rmse: 4.9, bad1: 21.5 },
    ],
    ["refine the authors' input", authorsRefining, "best", { mae: 9, rmse: 21.5, bad1: 45 }],
    ["fill from 1 % samples", sparseFilling, "best", { mae: 0.74, rmse: 2.48, bad1: 9.5 }],
    ["refine as the paper does", () => matcherRefining(true), "paper", { mae: 2.05, rmse: 5.2 }],
  ])("meets its figures: %s", async (_name, load, preset, limits) => {
    const cases = await load();
    const after = await errorsBy(edgewise(solver, { preset }), cases);
    for (const [figure, limit] of Object.entries(limits))
      expect.soft(meanErrors(after)[figure], figure).toBeLessThanOrEqual(limit);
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
    ["a true map enlarged fourfold, and bent", () => blurredRefining(false, 4, 1.5), 0.85],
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
    const cases = (await truthRefining(withRight)).slice(0, 3).map((one) => {
      const depth = rasterOf(Float32Array, one.truth, 1, (x, y) =>
        hash(x, y, 1) > 0.45 ? 35 + 50 * hash(x, y, 2) : valueAt(one.truth, x, y),
      );
      return withInputs(one, { depth });
    });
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
