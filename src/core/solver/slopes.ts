import type { Plane } from "../engine/engine";
import type { Workspace } from "../engine/workspace";
import { f, type Operand } from "../formula/formula";
import { inlier, LEAST_WEIGHT } from "./robust";
import { across, ahead, type PerAxis, perAxis, squaredGradient, weightedMean } from "./transform";

/**
 * The slope of the surface around each pixel: the edge-aware mean of the gradient, where that is gentle.
 * A mean that is carried along it keeps a plane flat, whatever the guide shows, and extends it into a hole.
 */
export function surfaceSlopes(
  work: Workspace,
  z: Plane,
  links: PerAxis,
  steepest: number,
  trust: Operand = 1,
): PerAxis {
  return work.scope(() => {
    const inside = f`(x > 0) * (y > 0) * (x < ${z.width - 1}) * (y < ${z.height - 1})`;
    const weight = work.plane(f`${inside} * ${trust} * ${inlier(squaredGradient(z), steepest)}`);
    return perAxis((axis) => {
      const [values, weights] = work.planes([
        f`0.5 * ${across(z, axis)} * (${weight} > 1e-4)`,
        f`${weight} + ${LEAST_WEIGHT}`,
      ]);
      weightedMean(work, { values, weights }, links);
      // A mean wants the slope between a pixel and the one before it.
      work.set(weights, f`0.5 * (${values} + ${ahead(values, axis, -1)})`);
      work.release(values);
      return weights;
    });
  });
}
