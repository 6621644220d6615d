import { edgeSensitivity, guideInput, iterations, sigmaR, sigmaXy, smoothness, trust } from "../common";
import { unfinished } from "../unfinished";
import type { Task } from "../task";

export const mask: Task = {
  name: "mask",
  title: "Snap Mask to Edges",
  summary: "Move the borders of a coarse mask or label map onto the image's edges.",
  suffix: "snapped",
  inputs: [
    { name: "mask", label: "Mask", help: "A coarse mask or label map.", content: "labels", required: true },
    guideInput,
  ],
  parameters: [smoothness, edgeSensitivity, trust, sigmaXy, sigmaR, iterations],
  output: "labels",
  takesStrokes: true,
  plan: unfinished,
};
