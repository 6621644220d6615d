// fill with a prior: the network's map is brought to the readings' scale, and then solved as a network's map is.
import { InputError } from "../../model/errors";
import { total } from "../../model/numbers";
import type { Raster } from "../../model/raster";
import { spacingOf } from "../../solver/measure/sampling-pattern";
import { depthScaleOf, widened } from "../../solver/measure/depth-scale";
import { fitPrior } from "../../solver/measure/prior-fit";
import { FITTED } from "../../solver/settings";
import { surveyMap } from "../../solver/survey";
import { removeHalos } from "../../solver/terms/footprints";
import { anchorSurfaces, scaledPrior } from "../../solver/terms/prior";
import type { Problem } from "../task";
import { reportConfidence } from "../trust";
import { footprintOf } from "./footprint";
import { bounded, flyingGapOf, uploadInput, viewOf } from "./input";
import type { DepthPlan } from "./plan";
import { measureProfile } from "./profile";
import { guideUse, profileOf, scaleOf, type Tables } from "./setup";
import { pyramidFor, solveCells } from "./solve";
import { stageOf } from "./stage";

const UNFIT_PRIOR = "The measured values do not fit the prior. Check that both show the same view.";

export function planWithPrior(problem: Problem, tables: Tables = FITTED): DepthPlan {
  if (problem.preset === "paper")
    throw new InputError("prior", "The preset paper takes no prior. Choose best or fast.");
  if (problem.neighbours)
    throw new InputError("prior", "A prior cannot be used together with neighbours. Leave one out.");
  const [map, given] = [(problem.original ?? problem.maps.depth) as Raster, problem.maps.prior as Raster];
  const { guide, size } = problem;
  const measured = scaleOf(problem, map, problem.kind);
  const survey = problem.remember([given], "prior", () => surveyMap(given, "disparity", { input: "prior" }));
  const profile = problem.remember(guide ? [given, guide] : [given], "prior's profile", () =>
    measureProfile(
      { map: given, guide, hasRight: false, isSmall: false, chosen: "network" },
      depthScaleOf(survey),
    ),
  );
  const { usesGuide, notices } = guideUse(problem, profile);
  const scale = widened(measured);
  const edgeWidth = Math.max(1, ((profile.edgeWidth ?? 2) * size.width) / given.width);
  const stage = stageOf(problem, {
    model: "prior",
    table: tables.prior,
    size,
    length: edgeWidth,
    scale,
    noise: () => 0,
    usesGuide,
  });
  const s = stage.schedule(0);
  const { priorTrust = 1 } = problem.parameters as { priorTrust?: number };
  const fit = problem.remember([map, given], `prior fit ${priorTrust} ${JSON.stringify(tables.prior)}`, () =>
    fitPrior({ map, survey: measured.survey }, { map: given, survey }, s, priorTrust),
  );
  const spacing = spacingOf(scaleOf(problem, problem.maps.depth as Raster, problem.kind).coverage);
  const iterations = total(stage.steps);
  const footprint = footprintOf(problem, { ...profile, edgeWidth: edgeWidth / problem.scale }, false);

  return {
    models: ["prior"],
    source: profileOf(problem, false, false).source,
    derived: { sigmaXy: stage.sigmaXy, sigmaR: stage.sigmaR, iterations },
    // A reading bears on pixels at any distance.
    margin: Infinity,
    planes: 24,
    async run(work, tile) {
      const grid = { size, region: tile.region };
      const pyramid = pyramidFor(work, grid, [stage], usesGuide ? viewOf(problem, tile, "guide") : undefined);
      const input = uploadInput(work, tile, grid, measured, false);
      const values = scaledPrior(work, { map: given, survey, fit }, grid, scale);
      const cells = {
        grid,
        footprint: { ...footprint, blur: footprint.blur * s.blur },
        values,
        confidence: 1,
        noisiness: stage.noisiness,
      };
      const z = await solveCells(work, cells, 1, {
        pyramid,
        stage,
        flyingGap: flyingGapOf(scale),
        progress: (share) => share,
      });
      if (scale.isInverse) removeHalos(work, z, grid, cells);
      const anchoring = { readings: input, spacing, held: input.strokes?.held ?? 0 };
      anchorSurfaces(work, z, anchoring, { ...s, priorWeight: s.priorWeight * priorTrust }, stage.units);
      work.set(z, scale.toValues(bounded(z, scale, 0)));
      return {
        output: await work.download(z),
        confidence: await reportConfidence(work, problem, input.confidence),
        iterations,
        notices: [...notices, ...(fit.explains ? [] : [UNFIT_PRIOR])],
      };
    },
  };
}
