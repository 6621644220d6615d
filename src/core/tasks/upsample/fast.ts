// The bare iteration, in few passes and six planes: no slopes, no blurs, and one transform for each stage.
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { blur, resample } from "../../solver/resample";
import { AXES, couplings, edgeAwareMean, inTurn, jumpsOf } from "../../solver/transform";
import { annealed, type Settings } from "../../solver/tuning";
import { controlsOf, strengthsOf } from "../controls";
import type { Measured } from "../fitted";
import type { Job, Plan, Tile } from "../task";
import TUNING from "./fast.json";
import { GREATEST_GAIN, marginOf, measureLowMap, outcomeOf, sensorOver } from "./sensor";

const STAGES = 2;

export function measureFast(job: Job): Measured<typeof TUNING> {
  const low = measureLowMap(job);
  const { trust, iterations = STAGES } = controlsOf(job);
  const steps = Math.ceil(iterations / STAGES);

  function planWith(s: Settings<typeof TUNING>): Plan {
    const { sigmaXy, sigmaR, wider, blinder } = strengthsOf(job, low.factor * s.sigmaXy, s.sigmaR);

    async function run(work: Workspace, { region, inputs, marks }: Tile) {
      const jumps = guideJumps(work, inputs.guide as Raster, job.exposures.guide as Exposure, {
        chroma: s.chroma,
        lift: true,
      });
      const sensor = sensorOver(work, region, job.size, low, marks);
      const { cells, linear, readings, firmness } = sensor;
      const z = resample(work, blur(work, readings, s.startBlur), linear);
      for (let stage = 0; stage < STAGES; stage++) {
        const now = (first: number, last: number) => annealed(first, last, stage, STAGES);
        const links = couplings(work, now(s.sigmaXy, s.sigmaXyLast) * low.factor * wider, [
          { jumps, sigma: now(s.sigmaR, s.sigmaRLast) * blinder },
          { jumps: jumpsOf([z]), sigma: now(s.sigmaZ, s.sigmaZLast) },
        ]);
        for (let step = 0; step < steps; step++) {
          work.scope(() => {
            const gain = f`min(${GREATEST_GAIN}, ${now(s.pull, s.pullLast) * trust} * ${firmness})`;
            const correction = work.plane(f`${gain} * (${readings} - ${resample(work, z, cells.means)})`);
            work.set(z, f`${z} + ${resample(work, correction, linear)}`);
          });
          edgeAwareMean(work, z, links, inTurn(AXES, stage + step + 1), z);
        }
        work.release(links.x, links.y);
        await work.checkpoint((stage + 1) / STAGES);
      }
      return outcomeOf(work, job, low, sensor, z, steps * STAGES);
    }

    return {
      derived: { sigmaXy, sigmaR, iterations: steps * STAGES },
      margin: marginOf(low, 2 * wider),
      planes: Math.ceil(7 + 6 / Math.max(1, low.factor) ** 2),
      run,
    };
  }

  return { tuning: TUNING, measures: low.measures, planWith };
}
