import {
  depthInput,
  edgeSensitivity,
  guideInput,
  iterations,
  sigmaR,
  sigmaXy,
  smoothness,
  trust,
} from "../common";
import type { Task } from "../task";
import { planBest } from "./best";

export const upsample: Task = {
  name: "upsample",
  title: "Upsample Depth",
  summary: "Enlarge a map to the size of its guide image.",
  suffix: "upsampled",
  inputs: [depthInput, guideInput],
  parameters: [smoothness, edgeSensitivity, trust, sigmaXy, sigmaR, iterations],
  output: "depth",
  takesStrokes: true,
  enlarges: true,
  plan: (job) => planBest(job),
};
