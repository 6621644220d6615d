import { expect, it } from "vitest";
import {
  authorsRefining,
  matcherRefining,
  sparseFilling,
  truthRefining,
} from "../../bench/accuracy/depth-cases";
import { errors, meanErrors } from "../../bench/accuracy/measures";
import { baseline, edgewise } from "../../bench/accuracy/methods";
import { measureAll } from "../../bench/accuracy/table";
import { describeWithData } from "../support/data";
import { useSolver } from "../support/solver";

const errorsBy = (method, cases) => measureAll(method, cases, (result, { truth }) => errors(result, truth));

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

  it.each([false, true])(
    "moves under 3 % of a true map by more than a pixel (right image: %s)",
    async (withRight) => {
      expect(meanErrors(await errorsBy(edgewise(solver), await truthRefining(withRight))).bad1).toBeLessThan(
        3,
      );
    },
  );
});
