import { f, type Operand } from "../../formula/formula";
import type { Raster } from "../../raster";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { fillFromBackground, isKnown } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { surveyMap } from "../../solver/survey";
import { couplings, edgeAwareMean, jumpsOf, weightedMean } from "../../solver/transform";
import { controlsOf } from "../controls";
import { type Job, MARK, type Plan } from "../task";

const robust = (residual: Operand, scale: number) => f`1 / square(1 + square(${residual} * ${1 / scale}))`;

export function planBest(job: Job): Plan {
  const nearness = linearNearness(surveyMap(job.maps.depth as Raster, job.kind));
  const controls = controlsOf(job);
  const sigmaXy = controls.sigmaXy ?? 31 * controls.smoothness * job.scale;
  const sigmaR = controls.sigmaR ?? 0.05 / controls.edgeSensitivity;
  return {
    derived: { sigmaXy, sigmaR, iterations: 17 },
    margin: Math.ceil(6 * sigmaXy),
    planes: 12,
    async run(work, { inputs, marks }) {
      const jumps = guideJumps(work, inputs.guide as Raster, job.exposures.guide as Exposure, {
        chroma: 2,
        blur: 0.6,
      });
      const given = work.plane(nearness.of(work.upload(inputs.depth as Raster)[0]));
      const t = fillFromBackground(work, given, { far: -1, reach: 256 }, 0);
      const c = work.plane(f`${isKnown(given)} ? 1 : 0.44`);
      if (marks) work.set(c, f`${work.upload(marks)[0]} == ${MARK.wrong} ? 0 : ${c}`);
      const z = work.plane(t);
      const weights = work.plane(c);
      const wide = couplings(work, sigmaXy, [{ jumps, sigma: sigmaR }]);
      for (let k = 0; k < 5; k++) {
        work.setAll(
          [z, weights],
          [t, f`${c} * ${robust(f`${z} - ${t}`, 0.032 * 2 ** (2.5 - k / 2))} + 1e-9`],
        );
        weightedMean(work, { values: z, weights }, wide, ["x", "y", "y", "x"]);
        await work.checkpoint(k / 9);
      }
      for (let stage = 0; stage < 4; stage++) {
        work.scope(() => {
          const links = couplings(work, sigmaXy / 5.3, [
            { jumps, sigma: 2 * sigmaR },
            { jumps: jumpsOf([z]), sigma: 0.037 * 0.73 ** stage },
          ]);
          for (let step = 0; step < 3; step++) {
            work.set(weights, f`${controls.trust} * ${c} * ${robust(f`${z} - ${t}`, 0.032)}`);
            edgeAwareMean(work, z, links, undefined, z);
            work.set(z, f`(1.4 * ${z} + ${weights} * ${t}) / (1.4 + ${weights})`);
          }
        });
        await work.checkpoint((stage + 6) / 9);
      }
      work.set(z, nearness.toValues(z));
      return {
        output: await work.download(z),
        confidence: job.wantConfidence ? await work.download(c) : undefined,
        iterations: 17,
      };
    },
  };
}
