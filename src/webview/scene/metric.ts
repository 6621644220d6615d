import type { StereoRig } from "../../core/metrics/align";
import type { Calibration } from "../../protocol/state";
import type { Version } from "../state/state";

export function rigOf(calibration: Calibration | undefined): StereoRig | undefined {
  if (!calibration?.baseline) return undefined;
  const { fx, baseline, doffs = 0, width } = calibration;
  return { focal: fx, baseline, doffs, width };
}

/** From a map's values to depth in metres, where its unit or the calibration tells. */
export function toMetres(
  { content, kind, unit, width }: Pick<Version, "content" | "kind" | "unit" | "width">,
  calibration: Calibration | undefined,
): ((value: number) => number) | undefined {
  if (content !== "depth") return undefined;
  if (unit === "m") return (value) => value;
  if (unit === "mm") return (value) => value / 1000;
  const rig = rigOf(calibration);
  if (!rig || kind !== "disparity") return undefined;
  const zoom = width / (rig.width ?? width);
  const [product, doffs] = [(rig.baseline * rig.focal * zoom) / 1000, rig.doffs * zoom];
  return (value) => (value + doffs > 0 ? product / (value + doffs) : NaN);
}
