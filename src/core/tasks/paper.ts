// What the `paper` presets of all tasks share.
import type { Size } from "../raster";
import type { BoxScales } from "../solver/box";
import { controlsOf } from "./controls";
import type { NumberParameter } from "./declaration";
import type { Job } from "./task";

export const LARGEST_RADIUS = 512;

export const radius: NumberParameter = {
  name: "radius",
  label: "Radius",
  help: "How far the box mean reaches where the guide is flat.",
  type: "number",
  min: 1,
  max: LARGEST_RADIUS,
  logarithmic: true,
  unit: "pixels",
  advanced: true,
  presets: ["paper"],
};

export const gamma: NumberParameter = {
  name: "gamma",
  label: "γ",
  help: "The weight of the match with the right image.",
  type: "number",
  min: 0,
  max: 10,
  default: 0.001,
  advanced: true,
  presets: ["paper"],
};

export type PaperSettings = Readonly<Record<keyof BoxScales | "iterations", number>>;

/** The task's own values under the user's controls. The radius follows σ_xy unless it is given. */
export function paperSettings(job: Job, usual: PaperSettings): PaperSettings {
  const controls = controlsOf(job);
  const sigmaXy = controls.sigmaXy ?? usual.sigmaXy * controls.smoothness;
  const followed = Math.max(1, Math.min(LARGEST_RADIUS, (usual.radius * sigmaXy) / usual.sigmaXy));
  return {
    sigmaXy,
    sigmaR: controls.sigmaR ?? usual.sigmaR / controls.edgeSensitivity,
    radius: (job.parameters.radius as number | undefined) ?? followed,
    iterations: controls.iterations ?? usual.iterations,
  };
}

/** The iteration spreads a value as a random walk does, by the root of its steps. */
export function paperMargin({ radius, iterations }: PaperSettings): number {
  return Math.ceil(radius * (1 + 1.5 * Math.sqrt(iterations)));
}

/** Settings in pixels are stated for a picture of about 700×500, and grow with the picture. */
export function relativeSize({ width, height }: Size): number {
  return Math.sqrt(width * height) / 600;
}
