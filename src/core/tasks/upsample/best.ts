import type { Plane } from "../../engine/engine";
import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { fillFromBackground } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { measureNoise } from "../../solver/noise";
import { blur, gaussian, LINEAR, resample } from "../../solver/resample";
import { surveyMap } from "../../solver/survey";
import { couplings, edgeAwareMean, jumpsOf } from "../../solver/transform";
import { annealed, settingsAt } from "../../solver/tuning";
import { controlsOf } from "../controls";
import type { Job, Plan } from "../task";
import { cellsUnder } from "./cells";
import { UPSAMPLE_TUNING } from "./tuning";

export function planBest(job: Job): Plan {
  const depth = job.maps.depth as Raster;
  const survey = surveyMap(depth, job.kind);
  const nearness = linearNearness(survey);
  const noise = measureNoise(depth, survey.median, 0.002 * survey.range);
  const factor = job.size.width / depth.width;
  const s = settingsAt(UPSAMPLE_TUNING, [factor / 4, noise.sigma / survey.range / 0.01]);
  const controls = controlsOf(job);
  const sigmaXy = controls.sigmaXy ?? s.sigmaXy * controls.smoothness;
  const sigmaR = controls.sigmaR ?? s.sigmaR / controls.edgeSensitivity;
  const stages = job.preset === "fast" ? 2 : 4;
  return {
    derived: { sigmaXy, sigmaR, iterations: 4 * stages },
    margin: Math.ceil(6 * sigmaXy + 4 * factor),
    planes: 10,
    async run(work, { region, inputs }) {
      const cells = cellsUnder(region, depth, job.size);
      const colour = guideJumps(work, inputs.guide as Raster, job.exposures.guide as Exposure, {
        chroma: s.chroma,
        blur: s.guideBlur,
      });
      const low = fillFromBackground(
        work,
        work.plane(nearness.of(work.upload(cells.cut(depth))[0])),
        { far: -1 },
        0,
      );
      const z = resample(work, low, cells.spread(gaussian(s.startBlur)));
      const linear = cells.spread(LINEAR);
      for (let stage = 0; stage < stages; stage++) {
        work.scope(() => {
          const estimate = {
            jumps: jumpsOf([blur(work, z, s.estimateBlur)]),
            sigma: annealed(s.sigmaZ, s.sigmaZLast, stage, stages),
          };
          const links = couplings(work, sigmaXy, [{ jumps: colour, sigma: sigmaR }, estimate]);
          for (let step = 0; step < 4; step++) {
            work.scope(() => {
              const residual: Plane = work.plane(f`${low} - ${resample(work, z, cells.means)}`);
              work.set(
                z,
                f`${z} + ${Math.min(2, s.pull * controls.trust)} * ${resample(work, residual, linear)}`,
              );
              edgeAwareMean(work, z, links, step % 2 ? ["x", "y"] : ["y", "x"], z);
            });
          }
        });
        await work.checkpoint((stage + 1) / stages);
      }
      work.set(z, f`${nearness.toValues(z)} * ${job.inPixels ? factor : 1}`);
      return { output: await work.download(z), iterations: 4 * stages };
    },
  };
}
