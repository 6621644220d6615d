// Checks the input against the right image.
import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import { cellsUnder } from "../../solver/cells";
import type { Exposure } from "../../solver/exposure";
import { blurredJumps, guidePlanes } from "../../solver/guide";
import { fillFromBackground, isKnown, knownOr } from "../../solver/holes";
import type { Nearness } from "../../solver/nearness";
import { type Kernel, LINEAR, resample } from "../../solver/resample";
import { inlier } from "../../solver/robust";
import { type Job, MARK, type Tile } from "../task";
import type { Evidence } from "./evidence";
import { isCredible } from "./fidelity";
import { blankPixels, type Guidance } from "./guidance";
import { rectify } from "./rectify";
import { sweepRowPairs } from "./row-pairs";
import type { SearchRange } from "./search-range";
import { type Match, sweep } from "./sweep";
import { type Texture, textureOf } from "./texture";
import type { RefineSettings } from "./tuning";

export interface Views {
  readonly greys: readonly Plane[];
  readonly textures: readonly Texture[];
}

/** Left, then right. */
export function viewsOf(work: Workspace, job: Job, { inputs }: Tile, settings: RefineSettings): Views {
  const greys = ["guide", "right"].map((name) =>
    work.scope(() => {
      const bands = guidePlanes(work, inputs[name] as Raster, job.exposures[name] as Exposure, {
        lift: true,
      });
      const grey = work.plane(0, bands[0]);
      for (const band of bands) work.set(grey, f`${grey} + ${band} * ${1 / bands.length}`);
      return grey;
    }),
  );
  return { greys, textures: greys.map((grey) => textureOf(work, grey, settings)) };
}

export interface Stereo {
  readonly job: Job;
  readonly tile: Tile;
  readonly range: SearchRange;
  readonly nearness: Nearness;
  readonly noise: number;
  readonly views: Views;
  readonly guidance: Guidance;
  readonly settings: RefineSettings;
}

/** Picks the pixel under each centre: a mean of disparities would be no disparity at an edge. */
const NEAREST: Kernel = { radius: 0.5001, weight: (distance) => (distance <= 0.5 ? 1 : 1e-9) };

/** `prior` is the input with no holes, in pixels of the sweep's grid, as is the match. */
async function matchViews(
  work: Workspace,
  input: Evidence,
  prior: Plane,
  stereo: Stereo,
  progress: (share: number) => number,
): Promise<Match> {
  const { job, tile, range, views, settings } = stereo;
  const coarse =
    range.coarseSize.width < job.size.width ? cellsUnder(tile.region, range.coarseSize, job.size) : undefined;
  const reduce = (plane: Plane) => (coarse ? resample(work, plane, coarse.means) : plane);
  const greys = views.greys.map(reduce);
  const [left, right] = coarse ? greys.map((grey) => textureOf(work, grey, settings)) : views.textures;
  const jumps = coarse ? blurredJumps(work, [greys[0]], settings.guideBlur) : stereo.guidance.jumps;
  work.release(...greys, ...views.greys);
  const known = isKnown(input.values);
  const [measured, priorWeight] = work.planes([
    known,
    f`min(0.5, ${settings.prior} * (${known} ? min(${input.confidence}, 4) : ${settings.holePrior}))`,
  ]);
  const inputs = { left, right, jumps, prior: reduce(prior), priorWeight: reduce(priorWeight), ...range };
  const grid = { region: coarse?.region ?? tile.region, size: range.coarseSize };
  rectify(work, inputs, reduce(measured), grid, settings);
  work.release(measured);
  if (!coarse) return sweepRowPairs(work, inputs, settings, progress);
  const match = await sweep(work, inputs, settings, progress);
  return {
    disparity: resample(work, match.disparity, coarse.spread(NEAREST)),
    confidence: resample(work, match.confidence, coarse.spread(LINEAR)),
  };
}

/** The input where the match agrees with it or is unsure of a good map, the match where that is sure, else a hole. */
export async function checkedEvidence(
  work: Workspace,
  input: Evidence,
  stereo: Stereo,
  progress: (share: number) => number,
): Promise<Evidence> {
  const { tile, range, nearness, settings } = stereo;
  const prior = fillFromBackground(work, input.values, { far: -1, reach: range.longest }, 0);
  work.set(prior, f`${nearness.toValues(prior)} * ${range.pixelsPerValue}`);
  const match = await work.scopeAsync(() => matchViews(work, input, prior, stereo, progress));

  const known = isKnown(input.values);
  const agrees = f`${known} * ${inlier(f`square(${prior} - ${match.disparity})`, settings.agreement)}`;
  const matched = nearness.of(f`${match.disparity} * ${1 / range.pixelsPerValue}`);
  const [values, confidence] = work.planes([
    f`mix(${matched}, ${knownOr(input.values, 0)}, min(1, ${settings.inputShare} * ${agrees}))`,
    f`${match.confidence} * (1 + ${settings.agreementBonus} * ${agrees}) * ${1 / (1 + settings.agreementBonus)}`,
  ]);
  if (tile.marks)
    work.set(confidence, f`${confidence} * (1 - (${work.upload(tile.marks)[0]} == ${MARK.wrong}))`);

  const credible = isCredible(work, { input, colour: stereo.guidance.jumps, noise: stereo.noise });
  const isBetter = f`max(${credible} * (${confidence} < ${settings.overruling}), ${blankPixels(work, stereo.guidance)} > 0.5)`;
  const stands = work.plane(f`max(${input.confidence} > 1, ${known} * ${isBetter})`);
  work.setAll(
    [values, confidence],
    [
      f`${stands} ? ${input.values} : ${confidence} > ${settings.leastConfidence} ? ${values} : ${MISSING}`,
      f`${stands} ? ${input.confidence} * ${Math.min(1, settings.standingConfidence)} : ${confidence}`,
    ],
  );
  return { values, confidence };
}
