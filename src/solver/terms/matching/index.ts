// With a right image, a matcher's readings get a second opinion: the best of all disparities by their matching cost.
import { MISSING, type Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f } from "../../../compute/formula/formula";
import { sameSize } from "../../../model/raster";
import { type Grid, gridOfSize, regrid, tapsBetween } from "../../grids";
import { blurredJumps, guidePlanes, type View } from "../../guide";
import { fillFromBackground } from "../../holes";
import type { DepthScale } from "../../measure/depth-scale";
import { type Kernel, resample } from "../../resample";
import { inlier } from "../../robust";
import type { Settings } from "../../settings";
import { type PerAxis, perAxis } from "../../transform";
import type { Readings } from "../readings";
import { polishBetweenPixels } from "./polish";
import { rectify } from "./rectify";
import { sweepRowPairs } from "./row-pairs";
import type { SearchRange } from "./search-range";
import { type Match, sweep } from "./sweep";
import { type Texture, textureOf } from "./texture";

export interface StereoPair {
  /** Left, then right. */
  readonly views: readonly [View, View];
  readonly grid: Grid;
  /** Of the left view. */
  readonly jumps: PerAxis;
  readonly range: SearchRange;
  readonly scale: DepthScale;
}

export interface Matched {
  /** The matches that are sure, and holes elsewhere. */
  readonly readings: Readings;
  /** Ends a solve with a step towards the least matching cost, between whole disparities. */
  readonly polish: (z: Plane) => void;
}

function greyOf(work: Workspace, { picture, exposure }: View): Plane {
  return work.scope(() => {
    const bands = guidePlanes(work, picture, exposure, { lift: true });
    const grey = work.plane(0, bands[0]);
    for (const band of bands) work.set(grey, f`${grey} + ${band} * ${1 / bands.length}`);
    return grey;
  });
}

/** Picks the pixel under each centre: a mean of disparities would be no disparity at an edge. */
const NEAREST: Kernel = { radius: 0.5001, weight: (distance) => (distance <= 0.5 ? 1 : 1e-9) };
const GRAIN = 0.65;

/** `prior` and the match are in pixels of the sweep's grid. */
async function matchViews(
  work: Workspace,
  { grid, range, jumps }: StereoPair,
  views: { greys: Plane[]; textures: Texture[] },
  { values: prior, confidence }: Readings,
  settings: Settings,
  progress: (share: number) => number,
): Promise<Match> {
  const isCoarse = !sameSize(range.coarseSize, grid.size);
  const coarse = isCoarse ? gridOfSize(grid, range.coarseSize) : grid;
  const reduce = (plane: Plane) => (isCoarse ? regrid(work, plane, grid, coarse) : plane);
  const greys = views.greys.map(reduce);
  const [left, right] = isCoarse ? greys.map((grey) => textureOf(work, grey)) : views.textures;
  const coarseJumps = isCoarse ? blurredJumps(work, [greys[0]], GRAIN) : jumps;
  work.release(...greys, ...views.greys);
  const measured = reduce(confidence);
  const priorWeight = work.plane(f`min(0.5, ${settings.matchPrior} * ${measured})`);
  const inputs = { left, right, jumps: coarseJumps, prior: reduce(prior), priorWeight, ...range };
  rectify(work, inputs, measured, coarse);
  if (!isCoarse) return sweepRowPairs(work, inputs, settings, progress);
  const match = await sweep(work, inputs, settings, progress);
  return {
    disparity: resample(
      work,
      match.disparity,
      perAxis((axis) => tapsBetween(coarse, grid, axis, NEAREST)),
    ),
    confidence: regrid(work, match.confidence, coarse, grid),
  };
}

export async function matchReadings(
  work: Workspace,
  input: Readings,
  pair: StereoPair,
  s: Settings,
  progress: (share: number) => number,
): Promise<Matched> {
  const { grid, range, scale } = pair;
  const greys = pair.views.map((view) => greyOf(work, view));
  const textures = greys.map((grey) => textureOf(work, grey));
  const readings = await work.scopeAsync(async () => {
    const prior = fillFromBackground(work, input.values, { far: -1, reach: range.longest }, 0);
    work.set(prior, f`${scale.toValues(prior)} * ${range.pixelsPerValue}`);
    const given = { values: prior, confidence: input.confidence };
    const match = await work.scopeAsync(() =>
      matchViews(work, pair, { greys, textures }, given, s, progress),
    );
    const confirmed = f`${input.confidence} * ${inlier(f`square(${prior} - ${match.disparity})`, s.matchTolerance)}`;
    const belief = f`${match.confidence} * mix(${Math.min(1, s.matchAlone)}, 1, ${confirmed})`;
    // A coarse sweep is less precise than the input that it confirms.
    const disparity = sameSize(range.coarseSize, grid.size)
      ? match.disparity
      : f`mix(${match.disparity}, ${prior}, ${confirmed})`;
    const nearness = f`(${disparity} * ${1 / range.pixelsPerValue} - ${scale.toValues(0)}) * ${1 / scale.unit}`;
    const isSure = f`${belief} > ${s.matchDoubt}`;
    const [values, confidence] = work.planes([
      f`${isSure} ? ${nearness} : ${MISSING}`,
      f`${isSure} * ${belief}`,
    ]);
    return { values, confidence };
  });
  const [left, right] = textures;
  work.release(left.alongY, right.alongY);
  const pixelsPerValue = (range.pixelsPerValue * grid.size.width) / range.coarseSize.width;
  const polish = (z: Plane) => {
    const disparity = f`${scale.toValues(z)} * ${pixelsPerValue}`;
    const perPixel = 1 / (scale.unit * pixelsPerValue);
    if (s.polishReach > 0)
      polishBetweenPixels(work, z, { left, right, disparity, perPixel, reach: s.polishReach });
  };
  return { readings, polish };
}
