import { expect, it } from "vitest";
import { terrainUpsampling } from "../../bench/accuracy/depth-cases";
import { cameraFrames, timeOfFlight } from "../../bench/accuracy/field-cases";
import { FIELD_FIGURES, fillingError } from "../../bench/accuracy/field-figures";
import { errors } from "../../bench/accuracy/measures";
import { baseline, edgewise } from "../../bench/accuracy/methods";
import { withUnrelatedGuide } from "../../bench/accuracy/poor-guides";
import { flyingShare } from "../../src/model/effect";
import { describeWithData } from "../support/data";
import { useRunner } from "../support/runner";
import { expectReached } from "./reached";

const REACHED = {
  best: {
    structured: { measured: 0.369, holes: 12.9, harm: 0.0442, flying: -0.0477 },
    cameras: { "flying added": -0.0416, moved: 0 },
    tof: { error: 0.763, flying: -0.037, outside: 0 },
    lidar: { "KITTI MAE": 396, "KITTI RMSE": 2130, simulated: 6.47 },
    points: { "10": 16.2, "100": 5.19, "1000": 1.41 },
    prior: { "10": 3.79, "100": 1.11, "1000": 0.559 },
    stereo: { MAE: 0.444, bad: 3.54, worse: 0 },
    "stereo with the right image": { MAE: 0.435, bad: 3.52, worse: 0 },
    sequences: { hololens: 0.908, hospital: 0.381 },
    "sequences with two neighbours": { hololens: 0.655, hospital: 0.298, "hospital error": 0.287 },
  },
  fast: {
    structured: { measured: 0.399, holes: 13.6, harm: 0.0495, flying: -0.006 },
    cameras: { "flying added": -0.0184, moved: 0 },
    tof: { error: 0.818, flying: -0.0192, outside: 0 },
    lidar: { "KITTI MAE": 396, "KITTI RMSE": 2140, simulated: 6.49 },
    points: { "10": 17.6, "100": 5.35, "1000": 1.46 },
    stereo: { MAE: 0.481, bad: 4.21, worse: 0 },
    "stereo with the right image": { MAE: 0.434, bad: 3.56, worse: 0 },
    sequences: { hololens: 0.934, hospital: 0.434 },
  },
};

describeWithData("depth as people have it", () => {
  const solver = useRunner();

  it.each(
    Object.entries(REACHED).flatMap(([preset, kinds]) => Object.keys(kinds).map((kind) => [kind, preset])),
  )("keeps its figures: %s, %s", async (kind, preset) => {
    expectReached(await FIELD_FIGURES[kind](edgewise(solver, { preset })), REACHED[preset][kind]);
  });

  it("leaves hardly a flying pixel in any real camera frame, whose guide it accepts", async () => {
    for (const { name, request } of await cameraFrames()) {
      const { output, source, notices } = await solver.solve(request);
      expect.soft([source.name, notices], name).toEqual(["camera", []]);
      expect.soft(flyingShare(output), name).toBeLessThan(0.01);
    }
  });

  it("upsamples no worse than cubic under a guide that is unrelated", async () => {
    // At the coarsest factor the coast makes the image pass for a guide, which docs/figures.md reports.
    for (const one of (await terrainUpsampling()).slice(0, -1))
      expect
        .soft(errors(await edgewise(solver)(one), one.truth).rmse, one.name)
        .toBeLessThan(errors(baseline(one), one.truth).rmse);
    for (const one of (await timeOfFlight()).map(withUnrelatedGuide))
      expect
        .soft(await fillingError(edgewise(solver), [one]), one.name)
        .toBeLessThan(await fillingError(baseline, [one]));
  });
});
