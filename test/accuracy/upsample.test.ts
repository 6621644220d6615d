import { expect, it } from "vitest";
import {
  BARRON_AND_POOLE,
  cleanUpsampling,
  noisyUpsampling,
  pickedUpsampling,
  stereoUpsampling,
} from "../../bench/accuracy/depth-cases";
import { errors, flyingPixels, geometricMean, mean } from "../../bench/accuracy/measures";
import { baseline, edgewise } from "../../bench/accuracy/methods";
import { measureAll } from "../../bench/accuracy/table";
import { HELD_OUT } from "../../bench/fit/held-out";
import { describeWithData } from "../support/data";
import { useRunner } from "../support/runner";
import { expectReached } from "./reached";

const rmseOf = (result, { truth }) => errors(result, truth).rmse;

describeWithData("upsampling", () => {
  const solver = useRunner();

  it("meets its figures on the noisy benchmark", async () => {
    const cases = await noisyUpsampling();
    async function figuresOf(method) {
      const all = await measureAll(method, cases, (result, problem) => [
        rmseOf(result, problem),
        flyingPixels(result, problem.truth),
      ]);
      return { rmse: all.map(([rmse]) => rmse), flying: mean(all.map(([, flying]) => flying)) };
    }
    const best = await figuresOf(edgewise(solver));
    const paper = await figuresOf(edgewise(solver, { preset: "paper" }));
    const bicubic = await figuresOf(baseline);
    const fast = await measureAll(edgewise(solver, { preset: "fast" }), cases, rmseOf);

    expect.soft(geometricMean(bicubic.rmse), "bicubic, as the paper prints it").toBeCloseTo(5.94, 2);
    expectReached(
      {
        paper: geometricMean(paper.rmse),
        fast: geometricMean(fast),
        best: geometricMean(best.rmse),
        flying: best.flying,
      },
      { paper: 3.24, fast: 2.4, best: 2.11, flying: 16.4 },
    );
    cases.forEach(({ name }, i) => expect.soft(best.rmse[i], name).toBeLessThan(BARRON_AND_POOLE[i]));
    expect.soft(best.flying, "flying pixels").toBeLessThan(Math.min(bicubic.flying, paper.flying));
  });

  it("meets its figure on noise-free cell means", async () => {
    const rmse = geometricMean(await measureAll(edgewise(solver), await cleanUpsampling(), rmseOf));
    expectReached({ rmse }, { rmse: 1.19 });
  });

  it.each([2.5, 4, 8])("beats bicubic on each held-out scene, from pixels picked at ×%d", async (factor) => {
    const cases = (await pickedUpsampling(factor)).filter(({ name }) => HELD_OUT.includes(name));
    const ours = await measureAll(edgewise(solver), cases, rmseOf);
    const bicubic = await measureAll(baseline, cases, rmseOf);
    cases.forEach(({ name }, i) => expect.soft(ours[i], name).toBeLessThan(bicubic[i]));
  });

  it.each([
    [2.5, 0],
    [4, 0.01],
    [7.3, 0.04],
  ])("beats bicubic on each held-out scene, with holes, at ×%d and noise %d", async (factor, noise) => {
    const cases = (await stereoUpsampling(factor, noise)).filter(({ name }) => HELD_OUT.includes(name));
    const [ours, bicubic] = [
      await measureAll(edgewise(solver), cases, rmseOf),
      await measureAll(baseline, cases, rmseOf),
    ];
    cases.forEach(({ name }, i) => expect.soft(ours[i], name).toBeLessThan(bicubic[i]));
  });
});
