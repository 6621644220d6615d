import type { Calibration } from "../depth/calibration";
import type { Meaning } from "../depth/meaning";
import type { FloatRaster } from "../raster";
import type { ComparedMap, StereoRig } from "./align";

type KindAndUnit = Pick<Meaning, "kind" | "unit">;

export function kindAndUnitOf(meaning?: KindAndUnit): Omit<ComparedMap, "raster"> {
  return { kind: meaning?.kind, unit: (["px", "m", "mm"] as const).find((known) => known === meaning?.unit) };
}

export function comparedMap(raster: FloatRaster, meaning?: KindAndUnit): ComparedMap {
  return { raster, ...kindAndUnitOf(meaning) };
}

export function rigOf(calibration?: Calibration): StereoRig | undefined {
  if (calibration?.baseline === undefined) return undefined;
  const { fx: focal, baseline, doffs, width } = calibration;
  return { focal, baseline, doffs, width };
}
