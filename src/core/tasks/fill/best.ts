// The `best` and `fast` presets: weighted means of the measured pixels, each on a transform that the last has
// sharpened, and carried along the slopes that the last has shown.
import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Operand } from "../../formula/formula";
import { clamp } from "../../numbers";
import type { Raster, Region } from "../../raster";
import type { Exposure } from "../../solver/exposure";
import { firstColours, guideJumps } from "../../solver/guide";
import { isKnown, knownOr } from "../../solver/holes";
import { perspectiveNearness } from "../../solver/nearness";
import { blur } from "../../solver/resample";
import { surfaceSlopes } from "../../solver/slopes";
import { BOTH_WAYS } from "../../solver/spread";
import { surveyMap } from "../../solver/survey";
import {
  AXES,
  couplingOf,
  couplings,
  inTurn,
  jumpsOf,
  type PerAxis,
  weightedMean,
} from "../../solver/transform";
import { annealed, type Settings } from "../../solver/tuning";
import { surveyBackground } from "../../solver/wide-holes";
import { controlsOf, strengthsOf } from "../controls";
import type { Measured } from "../fitted";
import type { Job, Plan, Tile } from "../task";
import { reportConfidence, userConfidence } from "../trust";
import TUNING from "./best.json";
import { askLookalikes } from "./lookalikes";

const ROUNDS = { best: 4, fast: 2 };
const HOLE_REACH = 256;
/** What the background counts for at the start: nothing between samples, and this much in an occlusion. */
const BACKGROUND_WEIGHT = { sparse: 1e-8, dense: 1e-3 };

export function measureFilling(job: Job): Measured<typeof TUNING> {
  const survey = surveyMap(job.maps.depth as Raster, job.kind);
  const nearness = perspectiveNearness(survey, job.kind);
  const spacing = survey.coverage ** -0.5;
  // 0 for a set of samples, 1 for a map with holes.
  const denseness = clamp((survey.coverage - 0.2) / 0.3, 0, 1);
  const { iterations: rounds = ROUNDS[job.preset === "fast" ? "fast" : "best"] } = controlsOf(job);
  const reach = Math.ceil(Math.max(HOLE_REACH * job.scale, 8 * spacing));
  const background = surveyBackground(job.maps.depth as Raster, {
    reach,
    sight: reach,
    convert: nearness.of,
  });

  function planWith(s: Settings<typeof TUNING>): Plan {
    const { sigmaXy, sigmaR, wider, blinder } = strengthsOf(job, s.sigmaXy, s.sigmaR);
    // In doubt the far side wins, as what a sensor misses is mostly behind something.
    const favour = (z: Operand) => f`exp(${-s.skew} * clamp(${z}, -1.5, 1.5))`;

    function firstGuess(work: Workspace, given: Plane, region: Region, jumps: PerAxis): Plane {
      const z = background.fill(work, given, region);
      const backgroundWeight =
        BACKGROUND_WEIGHT.sparse * (BACKGROUND_WEIGHT.dense / BACKGROUND_WEIGHT.sparse) ** denseness;
      const weights = work.plane(f`(${isKnown(given)} + ${backgroundWeight}) * ${favour(z)}`);
      const colourStep = (jump: Plane) =>
        f`min(${s.startLongestStep ** 2}, ${(s.startSigmaR * blinder) ** -2} * ${jump})`;
      const [x, y] = work.planes(
        AXES.map((axis) => couplingOf(f`${(s.startSigmaXy * wider) ** -2} + ${colourStep(jumps[axis])}`)),
      );
      weightedMean(work, { values: z, weights }, { x, y }, BOTH_WAYS);
      return z;
    }

    function improve(work: Workspace, z: Plane, given: Plane, jumps: PerAxis, round: number): void {
      const now = (first: number, last: number) => annealed(first, last, round, rounds);
      const linksAt = (spatial: number, colour: number, depth: number) =>
        couplings(work, spatial * wider, [
          { jumps, sigma: colour * blinder },
          { jumps: jumpsOf([z]), sigma: depth },
        ]);
      const slopes = work.scope(() => {
        // The first guess is a staircase on a textured slope, and only a blur shows how steep it is.
        const smooth = round === 0 ? blur(work, z, s.firstSlopeBlur) : z;
        return surfaceSlopes(work, smooth, linksAt(s.slopeSigmaXy, s.slopeSigmaR, s.slopeSigmaZ), s.steepest);
      });
      const spreadWith = (links: PerAxis, weight: Operand, axes: typeof BOTH_WAYS) => {
        const weights = work.plane(weight);
        work.set(z, knownOr(given, z));
        weightedMean(work, { values: z, weights }, links, axes, slopes);
        work.release(weights, links.x, links.y);
      };
      const links = linksAt(
        now(s.sigmaXy, s.sigmaXyLast),
        now(s.sigmaR, s.sigmaRLast),
        now(s.sigmaZ, s.sigmaZLast),
      );
      spreadWith(
        links,
        f`(${isKnown(given)} + ${now(s.inertia, s.inertiaLast)}) * ${favour(z)}`,
        inTurn(BOTH_WAYS, round),
      );
      if (round === rounds - 1)
        spreadWith(
          linksAt(s.endSigmaXy, s.endSigmaR, s.endSigmaZ),
          f`1 + ${isKnown(given)} * ${s.endPin}`,
          AXES,
        );
    }

    async function run(work: Workspace, { region, inputs, marks }: Tile) {
      const [guide, exposure] = [inputs.guide as Raster, job.exposures.guide as Exposure];
      const options = { chroma: s.chroma, lift: true, blur: s.guideBlur };
      const jumps = guideJumps(work, guide, exposure, options);
      const colours = rounds > 2 ? firstColours(work, guide, exposure, options) : [];
      const [given] = work.upload(inputs.depth as Raster);
      const confidence = userConfidence(work, { marks }, isKnown(given));
      work.set(given, f`${confidence} > 0 ? ${nearness.of(given)} : ${MISSING}`);
      const z = work.scope(() => firstGuess(work, given, region, jumps));
      for (let round = 0; round < rounds; round++) {
        await work.checkpoint((round + 1) / (rounds + 1));
        if (round > 0 && round < rounds - 1) askLookalikes(work, z, given, { jumps, colours }, s, round);
        work.scope(() => improve(work, z, given, jumps, round));
      }
      work.set(z, nearness.toValues(z));
      return {
        output: await work.download(z),
        confidence: await reportConfidence(work, job, confidence),
        iterations: rounds,
      };
    }

    return {
      derived: { sigmaXy, sigmaR, iterations: rounds },
      margin: Math.max(reach, Math.ceil(4 * sigmaXy)),
      planes: 16,
      run,
    };
  }

  return { tuning: TUNING, measures: [clamp(spacing, 3, 60) / 10, Math.exp(denseness)], planWith };
}
