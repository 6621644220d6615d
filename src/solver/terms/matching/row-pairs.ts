// Disparities lie along x, so a sweep over pairs of rows keeps their precision, at half the cost and less noise.
// Tiles start on even rows, and so pair them as the whole map does.
import type { Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f, shift } from "../../../compute/formula/formula";
import { area, tapsOf } from "../../resample";
import type { Settings } from "../../settings";
import { type Match, sweep, type SweepInputs } from "./sweep";
import type { Gradients } from "./texture";

function pairRows(work: Workspace, inputs: SweepInputs): SweepInputs {
  const { left, right, jumps, prior, priorWeight } = inputs;
  const pairs = Math.ceil(prior.height / 2);
  const [both, upper] = [2, 1].map((rows) =>
    tapsOf(area(rows), prior.height, pairs, { start: rows / 2 - 1, step: 2 }),
  );
  const meanOf = (plane: Plane) => work.resample(plane, "y", both);
  const upperOf = (plane: Plane) => work.resample(plane, "y", upper);
  const paired = (texture: Gradients): Gradients => ({
    alongX: meanOf(texture.alongX),
    alongY: meanOf(texture.alongY),
  });
  return work.scope(() => ({
    ...inputs,
    left: paired(left),
    right: paired(right),
    jumps: {
      x: meanOf(jumps.x),
      y: upperOf(work.plane(f`${jumps.y} + 0.5 * (${shift(jumps.y, 0, -1)} + ${shift(jumps.y, 0, 1)})`)),
    },
    // A mean of disparities would be no disparity at an edge.
    prior: upperOf(prior),
    priorWeight: meanOf(priorWeight),
  }));
}

export function sweepRowPairs(
  work: Workspace,
  inputs: SweepInputs,
  settings: Settings,
  progress: (share: number) => number,
): Promise<Match> {
  return work.scopeAsync(async () => {
    const { disparity, confidence } = await sweep(work, pairRows(work, inputs), settings, progress);
    const twice = tapsOf(area(0.5), disparity.height, inputs.prior.height, { start: 0, step: 0.5 });
    return {
      disparity: work.resample(disparity, "y", twice),
      confidence: work.resample(confidence, "y", twice),
    };
  });
}
