import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { isKnown, knownOr } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { surveyMap } from "../../solver/survey";
import { couplings, jumpsOf, weightedMean } from "../../solver/transform";
import { controlsOf } from "../controls";
import type { Job, Plan } from "../task";

export function planBest(job: Job): Plan {
  const nearness = linearNearness(surveyMap(job.maps.depth as Raster, job.kind));
  const controls = controlsOf(job);
  const sigmaXy = controls.sigmaXy ?? 8 * controls.smoothness;
  const sigmaR = controls.sigmaR ?? 0.1 / controls.edgeSensitivity;
  return {
    derived: { sigmaXy, sigmaR, iterations: 4 },
    margin: Math.ceil(16 * sigmaXy),
    planes: 10,
    async run(work, { inputs }) {
      const jumps = guideJumps(work, inputs.guide as Raster, job.exposures.guide as Exposure, {
        chroma: 2,
        blur: 0.7,
      });
      const [values] = work.upload(inputs.depth as Raster);
      const given = work.plane(nearness.of(values));
      const [z, weights] = work.planes([0, 0], given);
      for (let stage = 0; stage < 4; stage++) {
        work.scope(() => {
          const estimate = { jumps: jumpsOf([z]), sigma: stage < 2 ? 1e3 : 0.08 / 2 ** (stage - 1) };
          const links = couplings(work, stage ? sigmaXy : 3 * sigmaXy, [
            { jumps, sigma: stage ? sigmaR : 0.5 },
            estimate,
          ]);
          work.setAll([z, weights], [knownOr(given, z), f`${isKnown(given)} + 1e-10`]);
          weightedMean(work, { values: z, weights }, links, ["x", "y", "y", "x"]);
        });
        await work.checkpoint((stage + 1) / 4);
      }
      work.set(z, knownOr(values, nearness.toValues(z)));
      return { output: await work.download(z), iterations: 4 };
    },
  };
}
