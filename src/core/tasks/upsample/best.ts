// The `best` and `fast` presets: the same stages on a coarse grid and then on the full one, in other numbers.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Operand } from "../../formula/formula";
import type { Raster } from "../../raster";
import { cellsUnder } from "../../solver/cells";
import type { Exposure } from "../../solver/exposure";
import { guidePlanes } from "../../solver/guide";
import { linearNearness } from "../../solver/nearness";
import { measureNoise } from "../../solver/noise";
import { blur, gaussian, LINEAR, resample } from "../../solver/resample";
import { surveyMap } from "../../solver/survey";
import { annealed, clamp } from "../../solver/tuning";
import { controlsOf, strengthsOf } from "../controls";
import type { Measured } from "../fitted";
import type { Job, Plan, Tile } from "../task";
import { reportConfidence } from "../trust";
import { joinLookalikes, snapEdges } from "./edges";
import { cachedGuide, type Guide, type Sensor, sensorOver } from "./grid";
import { runStage } from "./stage";
import { BEST, FAST, type UpsampleSettings } from "./tuning";

export const SCHEDULES = {
  best: { tuning: BEST, coarsePixelsPerCell: 4, coarseStages: 3, fineStages: 2, steps: 3, thorough: true },
  fast: { tuning: FAST, coarsePixelsPerCell: 2, coarseStages: 2, fineStages: 1, steps: 1, thorough: false },
};

/** Noise below this share of the range is not told from fine detail. */
const NOISE_FLOOR = 0.002;
const HOLE_REACH_IN_CELLS = 24;

export function measureUpsampling(job: Job): Measured<typeof BEST> {
  const depth = job.maps.depth as Raster;
  const survey = surveyMap(depth, job.kind);
  const nearness = linearNearness(survey);
  const noise = measureNoise(depth, survey.median, NOISE_FLOOR * survey.range);
  const factor = job.size.width / depth.width;
  const schedule = SCHEDULES[job.preset === "fast" ? "fast" : "best"];
  const stages = schedule.coarseStages + schedule.fineStages;
  const coarseness = Math.max(1, factor / schedule.coarsePixelsPerCell);
  const coarseSize = {
    width: Math.ceil(job.size.width / coarseness),
    height: Math.ceil(job.size.height / coarseness),
  };
  const exposure = job.exposures.guide as Exposure;
  const { trust, iterations = stages * schedule.steps } = controlsOf(job);
  const steps = Math.ceil(iterations / stages);
  const noisiness = (near: Operand) =>
    f`clamp((${near} - ${(noise.centre - survey.median) / nearness.unit}) * ${noise.growth * nearness.unit}, -1, 1)`;

  function planWith(settings: UpsampleSettings): Plan {
    const { sigmaXy, sigmaR, wider, blinder } = strengthsOf(
      job,
      factor * Math.sqrt(settings.sigmaXy * settings.sigmaXyLast),
      settings.sigmaR,
    );

    function improve(work: Workspace, z: Plane, index: number, guide: Guide, sensor: Sensor): void {
      const now = (first: number, last: number, from = 0) =>
        annealed(first, last, index - from, stages - from);
      if (index > 0 && schedule.thorough) {
        joinLookalikes(work, z, guide.colours, {
          sigmaR: settings.ringR * blinder,
          sigmaZ: settings.ringZ,
          weight: settings.ringWeight,
        });
        const share = Math.min(1, now(settings.snap, settings.snapLast, 1));
        snapEdges(work, z, {
          share,
          gain: settings.snapGain,
          leastStep: settings.snapStep,
          blur: settings.snapBlur,
        });
      }
      const stage = {
        guide,
        sensor,
        steps,
        noisiness,
        followsSlopes: schedule.thorough,
        sigmaXy: now(settings.sigmaXy, settings.sigmaXyLast) * wider * sensor.pixelsPerCell.x,
        sigmaR: now(settings.sigmaR, settings.sigmaRLast) * blinder,
        sigmaZ: now(settings.sigmaZ, settings.sigmaZLast),
        edgeSigmaR: settings.edgeR * blinder,
        pull: now(settings.pull, settings.pullLast) * trust,
      };
      work.scope(() => runStage(work, z, stage, settings));
    }

    async function run(work: Workspace, { region, inputs, marks }: Tile) {
      const picture = inputs.guide as Raster;
      const low = { depth, marks, nearness, reach: HOLE_REACH_IN_CELLS };
      const tag = JSON.stringify([exposure, settings.chroma]);
      const fine = cachedGuide(work, picture, tag, settings.guideBlur, () =>
        guidePlanes(work, picture, exposure, { chroma: settings.chroma }),
      );
      const sensor = sensorOver(work, region, job.size, low);
      const coarse = coarseness > 1 ? cellsUnder(region, coarseSize, job.size) : undefined;

      let z = await work.scopeAsync(async () => {
        const reduced = () =>
          fine.colours.map((colour) => (coarse ? resample(work, colour, coarse.means) : colour));
        const guide = coarse
          ? cachedGuide(work, picture, `${tag} ${coarseness}`, settings.coarseBlur, reduced)
          : fine;
        const early = coarse ? sensorOver(work, coarse.region, coarseSize, low) : sensor;
        const estimate = resample(work, early.readings, early.cells.spread(gaussian(settings.startBlur)));
        for (let index = 0; index < schedule.coarseStages; index++) {
          improve(work, estimate, index, guide, early);
          await work.checkpoint((index + 1) / stages / coarseness);
        }
        return coarse ? resample(work, estimate, coarse.spread(LINEAR)) : estimate;
      });
      for (let index = schedule.coarseStages; index < stages; index++) {
        improve(work, z, index, fine, sensor);
        await work.checkpoint((index + 1) / stages);
      }
      if (schedule.thorough) z = blur(work, z, settings.finalBlur);
      work.set(z, f`${nearness.toValues(z)} * ${job.inPixels ? factor / job.scale : 1}`);
      return {
        output: await work.download(z),
        confidence: job.wantConfidence
          ? await reportConfidence(work, job, resample(work, sensor.confidence, sensor.linear))
          : undefined,
        iterations: steps * stages,
      };
    }

    return {
      derived: { sigmaXy, sigmaR, iterations: steps * stages },
      margin: Math.ceil(HOLE_REACH_IN_CELLS * Math.max(1, Math.sqrt(wider)) * Math.max(2, factor)),
      planes: 14 + exposure.channels,
      run,
    };
  }

  const measures = [clamp(factor / 4, 0.4, 5), clamp((100 * noise.sigma) / survey.range, 0.2, 8)];
  return { tuning: schedule.tuning, measures, planWith };
}
