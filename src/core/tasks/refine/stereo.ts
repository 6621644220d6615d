// What the right image adds: a target that it has checked, and a last step between pixels.
import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, gather, sum } from "../../formula/formula";
import type { Raster, Size } from "../../raster";
import { cellsUnder } from "../../solver/cells";
import type { Exposure } from "../../solver/exposure";
import { blurredJumps, guidePlanes } from "../../solver/guide";
import { fillFromBackground, isKnown, knownOr } from "../../solver/holes";
import type { Nearness } from "../../solver/nearness";
import { resample, type Kernel, LINEAR } from "../../solver/resample";
import { inlier } from "../../solver/robust";
import { quantile, sampleFinite } from "../../solver/statistics";
import { across, couplings, jumpsOf, type PerAxis, weightedMean } from "../../solver/transform";
import { clamp } from "../../solver/tuning";
import type { Job, Tile } from "../task";
import type { Evidence } from "./evidence";
import { sweep, type Texture, textureOf } from "./sweep";
import type { RefineSettings } from "./tuning";

/** The disparities to try. A wide range is swept on a coarser grid, so the cost per pixel has a bound. */
export interface SearchRange {
  readonly coarseSize: Size;
  /** Pixels of the coarse grid for one unit of the map's values. */
  readonly pixelsPerValue: number;
  readonly first: number;
  readonly last: number;
  /** The longest shift, in pixels of the job. */
  readonly longest: number;
}

/** Share of the values at each end that are taken for outliers. */
const IGNORED = 0.002;
const SPARE_LEVELS = 3;

export function searchRange(job: Job, mostLevels: number, leastCoarseness: number): SearchRange {
  const { width, height } = job.size;
  const sorted = sampleFinite(job.maps.depth as Raster);
  const [low, high] = [IGNORED, 1 - IGNORED].map((share) =>
    clamp(quantile(sorted, share) * job.scale, -width, width),
  );
  const coarseness = Math.max(leastCoarseness, Math.ceil((high - low) / mostLevels));
  const coarseSize = { width: Math.ceil(width / coarseness), height: Math.ceil(height / coarseness) };
  const shrink = coarseSize.width / width;
  return {
    coarseSize,
    pixelsPerValue: shrink * job.scale,
    first: Math.floor(low * shrink) - SPARE_LEVELS,
    last: Math.ceil(high * shrink) + SPARE_LEVELS,
    longest: Math.ceil(Math.max(-low, high) + SPARE_LEVELS * coarseness),
  };
}

export interface Views {
  readonly greys: readonly Plane[];
  readonly textures: readonly Texture[];
}

/** Left, then right. */
export function viewsOf(work: Workspace, job: Job, { inputs }: Tile, settings: RefineSettings): Views {
  const greys = ["guide", "right"].map((name) =>
    work.scope(() => {
      const bands = guidePlanes(work, inputs[name] as Raster, job.exposures[name] as Exposure);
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
  readonly views: Views;
  readonly jumps: PerAxis;
  readonly settings: RefineSettings;
}

/** Picks the pixel under each centre: a mean of disparities would be no disparity at an edge. */
const NEAREST: Kernel = { radius: 0.5001, weight: (distance) => (distance <= 0.5 ? 1 : 1e-9) };

/** The input where the match agrees with it, the match where that is sure, and a hole elsewhere. */
export async function checkedEvidence(
  work: Workspace,
  input: Evidence,
  stereo: Stereo,
  trust: number,
  progress: (share: number) => number,
): Promise<Evidence> {
  const { job, tile, range, nearness, views, settings } = stereo;
  const coarse =
    range.coarseSize.width < job.size.width ? cellsUnder(tile.region, range.coarseSize, job.size) : undefined;
  const reduce = (plane: Plane) => (coarse ? resample(work, plane, coarse.means) : plane);
  const greys = views.greys.map(reduce);
  const [left, right] = coarse ? greys.map((grey) => textureOf(work, grey, settings)) : views.textures;

  const prior = fillFromBackground(work, input.values, { far: -1, reach: range.longest }, 0);
  work.set(prior, f`${nearness.toValues(prior)} * ${range.pixelsPerValue}`);
  const priorWeight = work.plane(
    f`min(0.5, ${settings.prior * trust} * (${isKnown(input.values)} ? min(${input.confidence}, 4) : ${settings.holePrior}))`,
  );
  const jumps = coarse ? blurredJumps(work, [greys[0]], settings.guideBlur) : stereo.jumps;
  const inputs = { left, right, jumps, prior: reduce(prior), priorWeight: reduce(priorWeight), ...range };
  const match = await work.scopeAsync(() => sweep(work, inputs, settings, progress));

  const disparity = coarse ? resample(work, match.disparity, coarse.spread(NEAREST)) : match.disparity;
  const sureness = coarse ? resample(work, match.confidence, coarse.spread(LINEAR)) : match.confidence;
  const agrees = f`${isKnown(input.values)} * ${inlier(f`square(${prior} - ${disparity})`, settings.agreement)}`;
  const confidence = f`${sureness} * (1 + ${settings.agreementBonus} * ${agrees}) * ${1 / (1 + settings.agreementBonus)}`;
  const matched = nearness.of(f`${disparity} * ${1 / range.pixelsPerValue}`);
  const value = f`mix(${matched}, ${knownOr(input.values, 0)}, min(1, ${settings.inputShare} * ${agrees}))`;
  const trusted = f`${input.confidence} > 1`;
  const [values, checked] = work.planes([
    f`${trusted} ? ${input.values} : ${confidence} > ${settings.leastConfidence} ? ${value} : ${MISSING}`,
    f`${trusted} ? ${input.confidence} : ${confidence}`,
  ]);
  return { values, confidence: checked };
}

/** One Gauss-Newton step on the photometric term, shared along each surface, so it follows any slant. */
export function polishBetweenPixels(
  work: Workspace,
  z: Plane,
  { job, nearness, views, settings }: Stereo,
): void {
  work.scope(() => {
    const [left, right] = views.textures;
    const partner = f`x - ${nearness.toValues(z)} * ${job.scale}`;
    const terms = (["alongX", "detail"] as const).map((name) => {
      const [below, above] = [gather(right[name], partner), gather(right[name], f`${partner} + 1`)];
      const error = f`mix(${below}, ${above}, ${partner} - floor(${partner})) - ${left[name]}`;
      const gradient = f`0.5 * (${above} - ${below}) + 0.25 * ${across(left[name], "x")}`;
      const weight = f`${gradient} * ${inlier(f`square(${error})`, settings.polishTolerance)}`;
      return { push: f`${weight} * ${error}`, stiffness: f`${weight} * ${gradient}` };
    });
    const visible = f`(${partner} > 0) * (${partner} < ${z.width - 1})`;
    const stiffness = f`${settings.polishDamping} + ${visible} * ${sum(terms.map((term) => term.stiffness))}`;
    const [values, weights] = work.planes([
      f`${visible} * ${sum(terms.map((term) => term.push))} / ${stiffness}`,
      stiffness,
    ]);
    weightedMean(
      work,
      { values, weights },
      couplings(work, settings.polishSigmaXy, [{ jumps: jumpsOf([z]), sigma: settings.polishSigmaZ }]),
    );
    work.set(z, f`${z} + ${values} * ${settings.polishGain / (nearness.unit * job.scale)}`);
  });
}
