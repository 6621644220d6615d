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

/** How many times as large as the usual one a picture is, and the scale of its preview. */
export interface Extent {
  readonly size: number;
  readonly scale: number;
}

function sized(sigmaXy: number, { size, scale }: Extent): number {
  return Math.min(sigmaXy * size, WIDEST_SIGMA * scale);
}

/** The σ_xy and σ_r that the user sees and sets: geometric means over the votes. */
export function typicalSigmas(s: RefineSettings, extent: Extent): [sigmaXy: number, sigmaR: number] {
  const mean = (all: number[]) => all.reduce((product, sigma) => product * sigma) ** (1 / all.length);
  return [
    mean([s.wideSigmaXy, s.wideSigmaXyLast, s.sigmaXy, s.sigmaXyLast].map((sigma) => sized(sigma, extent))),
    mean([s.wideSigmaR, s.wideSigmaRLast, s.sigmaR, s.sigmaRLast]),
  ];
}

/** Every σ of a kind moves together: by the user's controls, the picture's size, and the noise. */
export function adapted(
  fitted: RefineSettings,
  { wider, blinder }: Strengths,
  extent: Extent,
  noise: number,
  trust: number,
): RefineSettings {
  const adapt = (name: string, value: number): number => {
    if (/^(match|polish|row|alike)/.test(name)) return value;
    if (/sigmaXy/i.test(name)) return sized(value, extent) * wider;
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
