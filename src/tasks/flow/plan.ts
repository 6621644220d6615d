import { f } from "../../compute/formula/formula";
import type { Raster } from "../../model/raster";
import { spacingOf } from "../../solver/measure/sampling-pattern";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { isKnown } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { interpolate } from "../../solver/spread";
import { surveyMap } from "../../solver/survey";
import { controlsOf } from "../controls";
import {
  descendRobustly,
  paperMargin,
  paperSettings,
  relativeSize,
  SMALLEST_SIZE,
  USUAL_RANGE,
} from "../paper";
import type { Problem, Plan } from "../task";
import { reportConfidence, userTrust, weighEvidence, whereHeld } from "../trust";
import { consensus, lastSigma } from "./consensus";
import { measureNoise } from "./noise";

export function planFlow(problem: Problem): Plan {
  const flow = problem.maps.flow as Raster;
  // Both channels get one unit, so that an error is the length of a vector. A constant channel has no say in it.
  const surveys = [0, 1].map((channel) => surveyMap(flow, "disparity", { input: "flow", channel }));
  const range =
    Math.max(...surveys.map((one) => (one.least < one.greatest ? one.range : 0))) || surveys[0].range;
  const units = surveys.map((survey) => linearNearness({ ...survey, range }));
  const noise = Math.min(
    1,
    Math.max(...surveys.map(({ median }, channel) => measureNoise(flow, median, channel))) / range,
  );
  const { density, usesConfidence, notices } = weighEvidence(flow, problem.maps.confidence);
  const spacing = spacingOf(density);
  const size = relativeSize(problem, SMALLEST_SIZE, 3);
  const isPaper = problem.preset === "paper";
  const settings = paperSettings(
    problem,
    isPaper
      ? { sigmaXy: 64 * problem.scale, sigmaR: 0.25, radius: 8 * size, iterations: 40 }
      : { sigmaXy: 5 * size, sigmaR: 0.06, radius: 1, iterations: problem.preset === "fast" ? 3 : 6 },
  );
  const { sigmaXy, sigmaR, iterations } = settings;
  const reach = isPaper ? paperMargin(settings) : 8 * Math.max(sigmaXy, lastSigma(sigmaXy, noise));
  return {
    derived: { sigmaXy, sigmaR, iterations },
    margin: Math.ceil(reach + 32 * spacing),
    planes: 21,
    async run(work, { inputs, marks }) {
      const jumps = guideJumps(work, inputs.guide as Raster, problem.exposures.guide as Exposure, {
        chroma: 2,
        lift: true,
        blur: 1,
      });
      const targets = work.upload(inputs.flow as Raster);
      const user = { confidence: usesConfidence ? inputs.confidence : undefined, marks };
      const { confidence, held } = userTrust(work, user, f`${isKnown(targets[0])} * ${isKnown(targets[1])}`);
      work.scope(() => {
        const values = targets.map((target, channel) => units[channel].of(target));
        const guesses = interpolate(work, { values, weight: confidence }, jumps, spacing, 0.1);
        work.setAll(
          targets,
          values.map((value, channel) => f`${confidence} > 0 ? ${value} : ${guesses[channel]}`),
        );
      });
      const refinement = {
        ...settings,
        jumps,
        targets,
        confidence,
        held,
        size,
        trust: controlsOf(problem).trust,
      };
      const result = isPaper
        ? await descendRobustly(work, { ...refinement, scale: problem.scale, span: USUAL_RANGE })
        : await consensus(work, { ...refinement, noise });
      work.setAll(
        result,
        result.map((z, channel) => units[channel].toValues(whereHeld({ held }, targets[channel], z))),
      );
      return {
        output: await work.download(...result),
        confidence: await reportConfidence(work, problem, confidence),
        iterations,
        notices,
      };
    },
  };
}
