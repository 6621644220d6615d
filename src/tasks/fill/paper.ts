import { MISSING } from "../../compute/engine";
import { f } from "../../compute/formula/formula";
import type { Raster } from "../../model/raster";
import { spacingOf } from "../../solver/measure/sampling-pattern";
import { boxTransform } from "../../solver/box";
import { descend, square } from "../../solver/descent";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { isKnown } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { interpolate } from "../../solver/spread";
import { surveyMap } from "../../solver/survey";
import { surveyBackground } from "../../solver/wide-holes";
import { paperMargin, paperSettings } from "../paper";
import type { Problem, Plan } from "../task";
import { reportConfidence, userTrust } from "../trust";

/** Below this coverage a map is a set of samples, and its gaps are not occlusions. */
const SPARSE = 0.4;

/** The paper's iteration, with no confidence in the holes. */
export function planPaper(problem: Problem): Plan {
  const survey = surveyMap(problem.maps.depth as Raster, problem.kind);
  const nearness = linearNearness(survey);
  const spacing = Math.min(64, Math.max(4, spacingOf(survey.coverage)));
  const settings = paperSettings(problem, {
    sigmaXy: 2 * spacing,
    sigmaR: 0.25,
    radius: spacing / 2,
    iterations: 10,
  });
  const margin = Math.ceil(Math.max(256 * problem.scale, 8 * spacing)) + paperMargin(settings);
  const background = surveyBackground(problem.maps.depth as Raster, {
    reach: margin,
    sight: margin,
    convert: nearness.of,
  });
  return {
    derived: settings,
    margin,
    planes: 16,
    async run(work, tile) {
      const jumps = guideJumps(work, tile.inputs.guide as Raster, problem.exposures.guide as Exposure, {
        chroma: 1,
      });
      const given = work.plane(nearness.of(work.upload(tile.inputs.depth as Raster)[0]));
      const { confidence, held: trusted } = userTrust(work, tile, isKnown(given));
      work.set(given, f`${confidence} > 0 ? ${given} : ${MISSING}`);
      const samples = background.seed(work, given, tile.region);
      const [target] =
        survey.coverage < SPARSE
          ? interpolate(work, { values: [samples], weight: isKnown(samples) }, jumps, spacing * 0.8, 0.1)
          : [background.fill(work, given, tile.region)];
      work.set(target, f`${confidence} > 0 ? ${given} : ${target}`);
      // With no confidence map, the confidence is 1 wherever there is a sample.
      const held = problem.parameters.smooth ? trusted : confidence;
      const { iterations } = settings;
      const box = boxTransform(work, jumps, settings);
      const [z] = await descend(work, { box, targets: [target], confidence, held, loss: square, iterations });
      work.set(z, nearness.toValues(z));
      return {
        output: await work.download(z),
        confidence: await reportConfidence(work, problem, confidence),
        iterations,
      };
    },
  };
}
