import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import { isKnown } from "../../solver/holes";
import type { Nearness } from "../../solver/nearness";
import { couplings, edgeAwareMean, type PerAxis, squaredGradient } from "../../solver/transform";
import { userConfidence, type UserTrust } from "../trust";
import type { RefineSettings } from "./tuning";

/** Nearness with holes, and how far to trust it: 0..1, and far more where the user has marked it trusted. */
export interface Evidence {
  readonly values: Plane;
  readonly confidence: Plane;
}

/** What has no confidence at all is a hole. */
export function inputEvidence(
  work: Workspace,
  depth: Raster,
  nearness: Nearness,
  trust: UserTrust,
): Evidence {
  const [values] = work.upload(depth);
  const confidence = userConfidence(work, trust, isKnown(values));
  work.set(values, f`${confidence} > 0 ? ${nearness.of(values)} : ${MISSING}`);
  return { values, confidence };
}

/** A trusted pixel outweighs this many others. */
const MOST_WEIGHT = 50;

/**
 * The weight of each pixel of `target`, which is the evidence with its holes filled. It falls where like
 * colours have unlike depths, most on the near side, which matchers and sensors fatten, on the ramp of a blurred
 * edge, and beside a hole.
 */
export function weighTarget(
  work: Workspace,
  target: Plane,
  evidence: Evidence,
  holeTrust: Plane,
  jumps: PerAxis,
  settings: RefineSettings,
): Plane {
  return work.scope(() => {
    const links = couplings(work, settings.varianceSigmaXy, [{ jumps, sigma: settings.varianceSigmaR }]);
    const excess = f`${target} - ${edgeAwareMean(work, target, links)}`;
    const known = isKnown(evidence.values);
    const [variance, coverage] = work.planes([f`square(${excess})`, known]);
    for (const plane of [variance, coverage]) edgeAwareMean(work, plane, links, undefined, plane);
    const doubt = f`1 + ${variance} * ${settings.varianceScale ** -2} + square(max(0, ${excess})) * ${settings.fatteningScale ** -2}
      + ${squaredGradient(target)} * ${settings.rampScale ** -2}`;
    const own = f`${known} ? ${evidence.confidence} * exp(${settings.besideHole} * (${coverage} - 1)) : ${settings.hole} * ${holeTrust}`;
    return work.plane(f`${evidence.confidence} > 1 ? ${MOST_WEIGHT} : ${own} / square(${doubt})`);
  });
}
