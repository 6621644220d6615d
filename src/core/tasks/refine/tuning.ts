import type { Settings } from "../../solver/tuning";
import type { Strengths } from "../controls";
import alone from "./alone.json";
import matched from "./matched.json";

/** Lengths are in pixels of a picture about 580 on a side, and depths in shares of the map's range. */
export const ALONE = { ...matched, ...alone };
export const MATCHED = matched;

export type RefineSettings = Settings<typeof MATCHED>;

/** Every σ of a kind moves together: by the user's controls, the picture's size, and the noise. */
export function adapted(
  fitted: RefineSettings,
  { wider, blinder }: Strengths,
  size: number,
  noise: number,
  trust: number,
): RefineSettings {
  const adapt = (name: string, value: number): number => {
    if (/^(match|polish|row|alike)/.test(name)) return value;
    if (/sigmaXy/i.test(name)) return value * wider * size;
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
