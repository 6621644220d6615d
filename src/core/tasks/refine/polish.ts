import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, gather, sum } from "../../formula/formula";
import { inlier } from "../../solver/robust";
import { across, couplings, jumpsOf, weightedMean } from "../../solver/transform";
import type { Stereo } from "./stereo";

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
