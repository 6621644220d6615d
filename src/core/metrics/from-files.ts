import type { Calibration } from "../depth/calibration";
import type { Meaning } from "../depth/meaning";
import type { FloatRaster } from "../raster";
import type { ComparedMap, StereoRig } from "./align";

export function comparedMap(raster: FloatRaster, meaning?: Pick<Meaning, "kind" | "unit">): ComparedMap {
  const unit = (["px", "m", "mm"] as const).find((known) => known === meaning?.unit);
  return { raster, kind: meaning?.kind, unit };
}

export function rigOf(calibration?: Calibration): StereoRig | undefined {
  if (calibration?.baseline === undefined) return undefined;
  const { fx: focal, baseline, doffs, width } = calibration;
  return { focal, baseline, doffs, width };
}
