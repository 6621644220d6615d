import type { Settings } from "../../solver/tuning";
import type { Strengths } from "../controls";
import alone from "./alone.json";
import matched from "./matched.json";

/** Lengths are in pixels of a picture about 580 on a side, and depths in shares of the map's range. */
export const ALONE = { ...matched, ...alone };
export const MATCHED = matched;

export type RefineSettings = Settings<typeof MATCHED>;

/** In pixels. A wider σ gains little, and would need wider margins around tiles. */
export const WIDEST_SIGMA = 150;

/** A spatial σ for a picture `size` times as large as the usual one, or for its preview at `scale`. */
export function sized(sigmaXy: number, size: number, scale: number): number {
  return Math.min(sigmaXy * size, WIDEST_SIGMA * scale);
}

/** Every σ of a kind moves together: by the user's controls, the picture's size, and the noise. */
export function adapted(
  fitted: RefineSettings,
  { wider, blinder }: Strengths,
  { size, scale }: { size: number; scale: number },
  noise: number,
  trust: number,
): RefineSettings {
  const adapt = (name: string, value: number): number => {
    if (/^(match|polish|row|alike)/.test(name)) return value;
    if (/sigmaXy/i.test(name)) return sized(value, size, scale) * wider;
    if (/sigmaR/i.test(name)) return value * blinder;
    if (/sigmaZ/i.test(name)) return Math.hypot(value, fitted.noiseEdge * noise);
    if (/tolerance/i.test(name)) return Math.hypot(value, fitted.noiseSpread * noise) * Math.sqrt(trust);
    if (name === "steepest") return Math.hypot(value, 3 * noise);
    if (/Scale$/.test(name)) return Math.hypot(value, fitted.noiseSpread * noise);
    if (name === "prior") return value * trust;
    return name === "inertia" ? (value * (1 + noise / fitted.noiseInertia)) / trust : value;
  };
  return Object.fromEntries(
    Object.entries(fitted).map(([name, value]) => [name, adapt(name, value)]),
  ) as RefineSettings;
}
