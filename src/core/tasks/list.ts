import { UsageError } from "../errors";
import {
  confidenceInput,
  depthInput,
  edgeSensitivity,
  guideInput,
  iterations,
  sigmaR,
  sigmaXy,
  smoothness,
  trust,
} from "./common";
import type { TaskDeclaration } from "./declaration";

const refine: TaskDeclaration = {
  name: "refine",
  title: "Refine Depth",
  summary: "Repair outliers and holes, and snap depth edges to the image.",
  suffix: "refined",
  inputs: [
    depthInput,
    guideInput,
    {
      name: "right",
      label: "Right image",
      help: "The right view of a rectified pair.",
      content: "picture",
      required: false,
    },
    confidenceInput,
  ],
  parameters: [smoothness, edgeSensitivity, trust, sigmaXy, sigmaR, iterations],
  output: "depth",
  takesStrokes: true,
};

const upsample: TaskDeclaration = {
  name: "upsample",
  title: "Upsample Depth",
  summary: "Enlarge a map to the size of its guide image.",
  suffix: "upsampled",
  inputs: [depthInput, guideInput],
  parameters: [smoothness, edgeSensitivity, trust, sigmaXy, sigmaR, iterations],
  output: "depth",
  takesStrokes: true,
};

export const TASKS: readonly TaskDeclaration[] = [refine, upsample];

export function findTask(name: string): TaskDeclaration {
  const task = TASKS.find((candidate) => candidate.name === name);
  if (!task)
    throw new UsageError(`There is no task "${name}". Choose from ${TASKS.map((t) => t.name).join(", ")}.`);
  return task;
}
