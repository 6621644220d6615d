// Most stages run on a grid of a few pixels for each cell, where they cost little; the last has all pixels.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import type { Raster } from "../../raster";
import { cellsUnder } from "../../solver/cells";
import type { Exposure } from "../../solver/exposure";
import { blurredJumps, guidePlanes } from "../../solver/guide";
import { blur, gaussian, LINEAR, resample } from "../../solver/resample";
import type { PerAxis } from "../../solver/transform";
import { annealed } from "../../solver/tuning";
import { controlsOf, strengthsOf } from "../controls";
import type { Measured } from "../fitted";
import type { Job, Plan, Tile } from "../task";
import TUNING from "./best.json";
import { joinLookalikes, snapEdges } from "./edges";
import { marginOf, measureLowMap, outcomeOf, type Sensor, sensorOver } from "./sensor";
import { runStage, type UpsampleSettings } from "./stage";

const STAGES = 5;
const STEPS = 3;
const COARSE_PIXELS_PER_CELL = 4;

export function measureBest(job: Job): Measured<typeof TUNING> {
  const low = measureLowMap(job);
  const { factor, noisiness } = low;
  const coarseness = Math.max(1, factor / COARSE_PIXELS_PER_CELL);
  const coarseSize = {
    width: Math.ceil(job.size.width / coarseness),
    height: Math.ceil(job.size.height / coarseness),
  };
  const exposure = job.exposures.guide as Exposure;
  const { trust, iterations = STAGES * STEPS } = controlsOf(job);
  const steps = Math.ceil(iterations / STAGES);

  function planWith(s: UpsampleSettings): Plan {
    const { sigmaXy, sigmaR, wider, blinder } = strengthsOf(
      job,
      factor * Math.sqrt(s.sigmaXy * s.sigmaXyLast),
      s.sigmaR,
    );

    /** Overwrites `z`. The colours are freed in the last stage. */
    function improve(
      work: Workspace,
      z: Plane,
      index: number,
      colours: Plane[],
      jumps: PerAxis,
      sensor: Sensor,
    ): void {
      const now = (first: number, last: number) => annealed(first, last, index, STAGES);
      if (index > 0) {
        joinLookalikes(work, z, colours, {
          sigmaR: s.ringR * blinder,
          sigmaZ: s.ringZ,
          weight: s.ringWeight,
        });
        if (index === STAGES - 1) work.release(...colours);
        const share = Math.min(1, now(s.snap, s.snapLast));
        snapEdges(work, z, { share, gain: s.snapGain, leastStep: s.snapStep, blur: s.snapBlur });
      }
      const stage = {
        jumps,
        sensor,
        steps,
        noisiness,
        sigmaXy: now(s.sigmaXy, s.sigmaXyLast) * wider * sensor.pixelsPerCell.x,
        sigmaR: now(s.sigmaR, s.sigmaRLast) * blinder,
        sigmaZ: now(s.sigmaZ, s.sigmaZLast),
        edgeSigmaR: s.edgeR * blinder,
        pull: now(s.pull, s.pullLast) * trust,
      };
      work.scope(() => runStage(work, z, stage, s));
    }

    async function run(work: Workspace, { region, inputs, marks }: Tile) {
      const picture = inputs.guide as Raster;
      const colours = guidePlanes(work, picture, exposure, { chroma: s.chroma, lift: true });
      const jumpsIn = (planes: Plane[], sigma: number): PerAxis => {
        const tag = JSON.stringify([exposure, s.chroma, sigma]);
        const [x, y] = work.cached(picture, tag, () => Object.values(blurredJumps(work, planes, sigma)));
        return { x, y };
      };
      const sensor = sensorOver(work, region, job.size, low, marks);
      const coarse = coarseness > 1 ? cellsUnder(region, coarseSize, job.size) : undefined;

      const z = await work.scopeAsync(async () => {
        const early = coarse ? sensorOver(work, coarse.region, coarseSize, low, marks) : sensor;
        const reduced = coarse ? colours.map((colour) => resample(work, colour, coarse.means)) : colours;
        // A coarse grid's are quick to redo, and kept they would leave gaps too small for a full plane.
        const jumps = coarse ? blurredJumps(work, reduced, s.coarseBlur) : jumpsIn(reduced, s.coarseBlur);
        const estimate = resample(work, early.readings, early.cells.spread(gaussian(s.startBlur)));
        for (let index = 0; index < STAGES - 1; index++) {
          improve(work, estimate, index, reduced, jumps, early);
          await work.checkpoint((index + 1) / (STAGES - 1 + coarseness ** 2));
        }
        return estimate;
      });
      const full = coarse ? resample(work, z, coarse.spread(LINEAR)) : z;
      if (coarse) work.release(z);
      improve(work, full, STAGES - 1, colours, jumpsIn(colours, s.guideBlur), sensor);
      return outcomeOf(work, job, low, sensor, blur(work, full, s.finalBlur), steps * STAGES);
    }

    return {
      derived: { sigmaXy, sigmaR, iterations: steps * STAGES },
      margin: marginOf(low, wider),
      // At a small factor the planes of the low resolution count too.
      planes: Math.ceil(11 + exposure.channels + 10 / Math.max(1, factor) ** 2),
      run,
    };
  }

  return { tuning: TUNING, measures: low.measures, planWith };
}
