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
import { colorize } from "./colorize";
import { defocus } from "./defocus";
import { filter } from "./filter";
import { flow } from "./flow";
import { mask } from "./mask";
import { solve } from "./solve";
import type { Task } from "./task";
import { unfinished } from "./unfinished";

const refine: Task = {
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
  plan: unfinished,
};

const upsample: Task = {
  name: "upsample",
  title: "Upsample Depth",
  summary: "Enlarge a map to the size of its guide image.",
  suffix: "upsampled",
  inputs: [depthInput, guideInput],
  parameters: [smoothness, edgeSensitivity, trust, sigmaXy, sigmaR, iterations],
  output: "depth",
  takesStrokes: true,
  plan: unfinished,
};

export const TASKS: readonly Task[] = [refine, upsample, defocus, filter, colorize, mask, flow, solve];

export function findTask(name: string): Task {
  const task = TASKS.find((candidate) => candidate.name === name);
  if (!task)
    throw new UsageError(`There is no task "${name}". Choose from ${TASKS.map((t) => t.name).join(", ")}.`);
  return task;
}
