// The `best` and `fast` presets.
import type { Workspace } from "../../engine/workspace";
import { clamp } from "../../numbers";
import type { Raster } from "../../raster";
import { isKnown } from "../../solver/holes";
import { perspectiveNearness } from "../../solver/nearness";
import { measureNoise } from "../../solver/noise";
import { surveyMap } from "../../solver/survey";
import { surveyBackground } from "../../solver/wide-holes";
import { controlsOf, strengthsOf } from "../controls";
import type { Measured } from "../fitted";
import type { Job, Plan, Tile } from "../task";
import { reportConfidence, weighEvidence } from "../trust";
import { deblur } from "./deblur";
import { inputEvidence, weighTarget } from "./evidence";
import { keepFaithfulInput } from "./fidelity";
import { guidanceOf, withOwnEdges } from "./guidance";
import { fillByColour } from "./lookalikes";
import { polishBetweenPixels } from "./polish";
import { searchRange } from "./search-range";
import { blurriness, measureSoftness } from "./softness";
import { removeSpecks } from "./specks";
import { checkedEvidence, viewsOf } from "./stereo";
import { adapted, ALONE, MATCHED, type RefineSettings, typicalSigmas, WIDEST_SIGMA } from "./tuning";
import { slopesOf, voteLocally, voteWidely } from "./vote";

const SCHEDULES = {
  best: { wideRounds: 4, localRounds: 3, localSteps: 2, deblurSteps: 4, mostLevels: 128, leastCoarseness: 1 },
  fast: { wideRounds: 3, localRounds: 2, localSteps: 1, deblurSteps: 2, mostLevels: 48, leastCoarseness: 2 },
};

/** The side of a square with the area of the pictures that the settings were fitted on. */
const FITTED_SIDE = 580;
const HOLE_REACH = 200;
/** In pixels. Enough for the widest σ, whose far end edges have mostly cut off. */
const MARGIN = (4 / 3) * WIDEST_SIGMA;
/** In pixels. A match is only good to a fraction of one, however flat the scene. */
const LEAST_MATCHED_RANGE = 16;

export function measureRefining(job: Job): Measured<typeof MATCHED> {
  const depth = job.maps.depth as Raster;
  const matches = job.exposures.right !== undefined && job.kind !== "depth";
  const surveyed = surveyMap(depth, matches ? "disparity" : job.kind);
  const survey = { ...surveyed, range: Math.max(surveyed.range, matches ? LEAST_MATCHED_RANGE : 0) };
  const nearness = perspectiveNearness(survey, job.kind);
  const noise = measureNoise(depth, survey.median, 1e-6 * survey.range).sigma / Math.abs(nearness.unit);
  const given = job.maps.confidence && weighEvidence(depth, job.maps.confidence);
  const unmatched =
    job.exposures.right && !matches
      ? ["The right image was not used: matching needs a disparity, and this map is a depth."]
      : [];
  const schedule = SCHEDULES[job.preset === "fast" ? "fast" : "best"];
  const { wideRounds, localRounds } = schedule;
  const range = matches ? searchRange(job, schedule.mostLevels, schedule.leastCoarseness) : undefined;
  const fullSide = Math.sqrt(job.size.width * job.size.height) / job.scale;
  const size = clamp(Math.sqrt(fullSide / FITTED_SIDE), 0.7, 2) * job.scale;
  const { trust, iterations = wideRounds + localRounds * schedule.localSteps } = controlsOf(job);
  const localSteps = Math.max(1, Math.round((iterations - wideRounds) / localRounds));
  const softness = measureSoftness(depth, survey.range);
  const deblurSteps = softness > 1 ? schedule.deblurSteps : 0;
  const reach = Math.ceil(HOLE_REACH * size);
  const background = surveyBackground(depth, { reach, sight: reach / 2, convert: nearness.of });

  function planWith(fitted: RefineSettings): Plan {
    const extent = { size, scale: job.scale };
    const strengths = strengthsOf(job, ...typicalSigmas(fitted, extent));
    const settings = adapted(fitted, strengths, extent, noise, trust);
    const sweepShare = range ? 0.6 : 0;
    const progress = (round: number) =>
      sweepShare + ((1 - sweepShare) * round) / (wideRounds + localRounds + deblurSteps + 1);

    async function run(work: Workspace, tile: Tile) {
      const { inputs, marks } = tile;
      const guidance = guidanceOf(work, job, tile, size, settings);
      const input = inputEvidence(work, inputs.depth as Raster, nearness, {
        marks,
        confidence: given?.usesConfidence ? inputs.confidence : undefined,
      });
      removeSpecks(work, input, noise);
      await work.checkpoint(0);
      const stereo = range && {
        job,
        tile,
        range,
        nearness,
        noise,
        guidance,
        settings,
        views: viewsOf(work, job, tile, settings),
      };
      if (stereo) await work.checkpoint(0);
      const evidence = stereo
        ? await work.scopeAsync(() => checkedEvidence(work, input, stereo, (share) => share * sweepShare))
        : input;

      const target = background.fill(work, evidence.values, tile.region);
      const holeTrust = fillByColour(work, target, evidence, guidance, settings);
      const jumps = withOwnEdges(work, guidance, guidance.jumps, target);
      const weight = weighTarget(work, target, evidence, holeTrust, jumps, settings);
      work.release(holeTrust);
      const ballot = { target, weight, measured: isKnown(evidence.values), jumps, settings };
      const broad = { ...ballot, jumps: withOwnEdges(work, guidance, guidance.broadJumps, target) };
      await work.checkpoint(progress(0));
      const z = work.plane(target);
      let slopes = slopesOf(work, z, broad);
      for (let round = 0; round < wideRounds; round++) {
        voteWidely(work, z, broad, slopes, round, wideRounds);
        await work.checkpoint(progress(round + 1));
      }
      work.release(slopes.x, slopes.y, broad.jumps.x, broad.jumps.y);
      slopes = slopesOf(work, z, ballot);
      for (let round = 0; round < localRounds; round++) {
        voteLocally(work, z, ballot, slopes, round, localRounds, localSteps);
        await work.checkpoint(progress(wideRounds + round + 1));
      }
      const subject = { input, colour: guidance.jumps, noise, blurriness: blurriness(softness) };
      const shares = Array.from({ length: deblurSteps }, (_, i) =>
        progress(wideRounds + localRounds + i + 1),
      );
      if (deblurSteps > 0) await work.scopeAsync(() => deblur(work, z, subject, ballot, slopes, shares));
      if (stereo) polishBetweenPixels(work, z, stereo);
      keepFaithfulInput(work, z, subject, strengths.wider / trust);
      work.set(z, nearness.toValues(z));
      return {
        output: await work.download(z),
        confidence: await reportConfidence(work, job, weight),
        iterations: wideRounds + localRounds * localSteps,
        notices: [...(given?.notices ?? []), ...unmatched],
      };
    }

    return {
      derived: {
        sigmaXy: strengths.sigmaXy,
        sigmaR: strengths.sigmaR,
        iterations: wideRounds + localRounds * localSteps,
      },
      margin: Math.ceil(Math.max(reach / 2, strengths.wider * MARGIN * job.scale) + (range?.longest ?? 0)),
      planes: range ? 28 : 22,
      run,
    };
  }

  return { tuning: range ? MATCHED : ALONE, measures: [softness], planWith };
}
