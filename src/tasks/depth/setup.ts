// Every decision of a depth solve. They are made on the whole input, so that all tiles share them.
import { clamp } from "../../model/numbers";
import type { DepthKind, Raster } from "../../model/raster";
import { spacingOf } from "../../solver/measure/sampling-pattern";
import { type DepthScale, depthScaleOf, surveyDepth } from "../../solver/measure/depth-scale";
import type { Model, Table } from "../../solver/settings";
import type { Footprint } from "../../solver/terms/footprints";
import { type SearchRange, searchRange } from "../../solver/terms/matching/search-range";
import type { Source, SourceChoice } from "../../model/solve-request";
import { controlsOf } from "../controls";
import type { Problem } from "../task";
import { footprintOf, pickedShare } from "./footprint";
import { measureProfile, type Profile } from "./profile";
import { type Stage, stageOf } from "./stage";

export type Tables = Readonly<Record<Model, Table>>;

/** A solve has a stage for readings at pixels, one for readings over footprints, or the first and then the second. */
export interface Setup {
  readonly source: SourceChoice;
  readonly scale: DepthScale;
  /** The distance between samples in pixels of the map, or 0 if it is dense. */
  readonly spacing: number;
  readonly usesGuide: boolean;
  /** Absent unless the readings are matched against a right image. */
  readonly search?: SearchRange;
  readonly readings?: Stage;
  readonly cells?: Stage & Pick<Profile, "relief"> & { readonly footprint: Footprint };
  readonly notices: readonly string[];
}

/** The side of a square with the area of an ordinary stereo picture. A matcher's errors grow with a larger one. */
const USUAL_SIDE = 580;
/** In pixels. A match is only good to a fraction of one, however flat the scene. */
const LEAST_MATCHED_RANGE = 16;
/** How many disparities are tried at most, and on how coarse a grid at least. */
const SWEEPS = { best: [128, 1], fast: [48, 2] } as const;

export function scaleOf(problem: Problem, map: Raster, kind?: DepthKind, leastRange = 0): DepthScale {
  const survey = problem.remember([map], `survey ${kind}`, () => surveyDepth(map, kind));
  return depthScaleOf(survey, kind, leastRange);
}

export function profileOf(problem: Problem, isSmall: boolean, hasRight: boolean): Profile {
  const { guide, kind, parameters } = problem;
  const map = (problem.original ?? problem.maps.depth) as Raster;
  const chosen = parameters.source === "auto" ? undefined : (parameters.source as Source);
  return problem.remember(
    guide ? [map, guide] : [map],
    `profile ${kind} ${hasRight} ${isSmall} ${chosen}`,
    () => measureProfile({ map, kind, guide, hasRight, isSmall, chosen }, scaleOf(problem, map, kind)),
  );
}

function modelOf({ source, pattern }: Profile, usesGuide: boolean, hasRight: boolean): Model {
  if (source.name === "lidar") return pattern === "scan" ? "scan" : "points";
  if (source.name !== "matcher") return source.name;
  // A matcher's model rests on the guide.
  if (!usesGuide) return "camera";
  return hasRight ? "matched" : "matcher";
}

/** The source's own length, in pixels of the map. */
function lengthOf(
  model: Model,
  problem: Problem,
  map: Raster,
  scale: DepthScale,
  { edgeWidth = 2 }: Profile,
): number {
  const shrink = map.width / (problem.original ?? map).width;
  const side = Math.sqrt(map.width * map.height) / shrink;
  if (model === "points" || model === "scan") return spacingOf(scale.coverage);
  if (model === "network") return Math.max(1, shrink * edgeWidth);
  return shrink * (model === "camera" ? 1 : clamp(Math.sqrt(side / USUAL_SIDE), 0.7, 2));
}

const UNFIT_GUIDE =
  "The guide's edges do not follow the map's, so the result comes from the depth alone. " +
  "The guide may be unregistered or unrelated. To use it anyway, raise the edge sensitivity.";

export function guideUse(problem: Problem, { guideFits }: Profile): Pick<Setup, "usesGuide" | "notices"> {
  const { edgeSensitivity, sigmaR } = controlsOf(problem);
  const usesGuide =
    guideFits || (problem.guide !== undefined && (edgeSensitivity > 1 || sigmaR !== undefined));
  return { usesGuide, notices: problem.guide && !usesGuide ? [UNFIT_GUIDE] : [] };
}

function whyUnmatched(problem: Problem, source: Source): string {
  if (problem.kind === "depth") return "matching needs a disparity, and this map is a depth";
  return source === "matcher"
    ? "the guide shows nothing to match"
    : `the source is ${source}, and not matcher`;
}

export function setUp(problem: Problem, enlarges: boolean, tables: Tables): Setup {
  const map = problem.maps.depth as Raster;
  const factor = problem.size.width / map.width;
  const hasRight = problem.exposures.right !== undefined && problem.kind !== "depth";
  const profile = profileOf(problem, enlarges, hasRight);
  const { source } = profile;
  const { edgeSensitivity, sigmaR, smoothness, trust = 1, sigmaXy } = controlsOf(problem);
  const isTuned =
    edgeSensitivity > 1 || sigmaR !== undefined || smoothness !== 1 || trust !== 1 || sigmaXy !== undefined;
  const { usesGuide, notices } = guideUse(problem, profile);
  const model = modelOf(profile, usesGuide, hasRight);
  const matches = model === "matched";

  const isMatcher = source.name === "matcher";
  const leastRange = isMatcher && (matches || problem.inPixels) ? LEAST_MATCHED_RANGE : 0;
  const scale = scaleOf(problem, map, problem.kind ?? (isMatcher ? "disparity" : undefined), leastRange);
  const footprint = footprintOf(problem, profile, enlarges);
  // Picked pixels get soft edges that lean on the guide, unless those would hang in a known scene's empty space.
  const picked = usesGuide && !problem.kind ? pickedShare(footprint) : 0;
  const common = { scale, usesGuide, picked, noise: (z: number) => profile.noise(z) * scale.compression };
  const own = () =>
    stageOf(problem, {
      ...common,
      model,
      table: tables[model],
      size: map,
      length: lengthOf(model, problem, map, scale, profile),
    });
  const cellModel = problem.preset === "fast" ? "fastCells" : "cells";
  const enlarging = () =>
    stageOf(problem, {
      ...common,
      model: cellModel,
      table: tables[cellModel],
      size: problem.size,
      length: factor,
    });
  // A small map that is sparse or a matcher's is mended before it is enlarged.
  const hasReadings = enlarges ? factor >= 1 && (isMatcher || source.name === "lidar") : model !== "network";
  const cells = enlarges ? enlarging() : hasReadings ? undefined : own();
  const [mostLevels, leastCoarseness] = SWEEPS[problem.preset === "fast" ? "fast" : "best"];
  return {
    source,
    scale,
    spacing: profile.pattern === "dense" ? 0 : spacingOf(scale.coverage),
    usesGuide,
    search: matches
      ? searchRange(map, scale.survey.sorted, problem.scale, mostLevels, leastCoarseness)
      : undefined,
    readings: hasReadings ? own() : undefined,
    cells: cells && {
      ...cells,
      relief: isTuned ? undefined : profile.relief,
      footprint: { ...footprint, blur: footprint.blur * cells.schedule(0).blur },
    },
    notices: [
      ...notices,
      ...(problem.exposures.right && !matches
        ? [`The right image was not used: ${whyUnmatched(problem, source.name)}.`]
        : []),
    ],
  };
}
