// In a blurred map a thin part is only a faint ridge, which the votes remove. The result, blurred as the input
// was, should give the input again; what it lacks is put back, and gathered between the guide's edges.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import { isKnown } from "../../solver/holes";
import { blur } from "../../solver/resample";
import { inlier } from "../../solver/robust";
import { AXES, inTurn, type PerAxis, weightedMean } from "../../solver/transform";
import { annealed } from "../../solver/tuning";
import { type Blurred, credibility } from "./fidelity";
import { type Ballot, linksOf } from "./vote";

/** Only where the input is credible, or a matcher's outliers would come back too. */
export async function deblur(
  work: Workspace,
  z: Plane,
  subject: Blurred,
  ballot: Ballot,
  slopes: PerAxis,
  progress: readonly number[],
): Promise<void> {
  const { input, blurriness } = subject;
  const s = ballot.settings;
  const sharp = work.plane(z);
  for (const [step, share] of progress.entries()) {
    const now = (first: number, last: number) => annealed(first, last, step, progress.length);
    work.scope(() => {
      const lack = f`${input.values} - ${blur(work, sharp, s.deblurWidth)}`;
      const belief = f`min(1, ${input.confidence}) * ${inlier(f`square(${lack})`, s.deblurTolerance)}`;
      const gain = now(s.deblurGain, s.deblurGainLast);
      work.set(sharp, f`${sharp} + (${isKnown(input.values)} ? ${gain} * ${belief} * ${lack} : 0)`);
      const sigmaZ = now(s.deblurSigmaZ, s.deblurSigmaZLast);
      const links = linksOf(work, sharp, ballot, s.deblurSigmaXy, s.deblurSigmaR, sigmaZ);
      weightedMean(work, { values: sharp, weights: work.plane(1, z) }, links, inTurn(AXES, step), slopes);
    });
    await work.checkpoint(share);
  }
  work.set(z, f`mix(${z}, ${sharp}, ${blurriness} * ${credibility(work, subject)})`);
}
