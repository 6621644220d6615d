import {
  choicesForCompanion,
  type Interpretation,
  interpretationSchema,
} from "../model/depth/interpretation";
import { placementOf } from "../model/depth/placement";
import { type FileInput, mainInputOf } from "../model/job";
import type { Samples } from "../model/raster";
import type { Content } from "../model/task-declaration";
import { findTask } from "../tasks/list";
import { disk, corePath } from "../node/disk";
import { withNodeHost } from "../node/host";
import { resolveInput } from "../pipeline/inputs";
import { checkValues, SOLVE_OPTIONS } from "../pipeline/options";
import { withCamerasBeside } from "../pipeline/register-inputs";
import { solveJob } from "../pipeline/run";
import { provenanceOfFile, provenanceOf, type Provenance } from "./provenance";
import type { Image, Input, Result, TaskOptions } from "./types";

async function inputOf(given: Input, content: Content, chosen?: Interpretation): Promise<FileInput | Image> {
  if (typeof given === "string") return resolveInput(disk, corePath(given), content, chosen);
  // A JavaScript caller may leave an input out, or give anything.
  const file = given && provenanceOf(given)?.like?.file;
  return file ? Object.assign({ placement: placementOf(file) }, given) : given;
}

export async function runTask<Data extends Samples>(
  name: string,
  given: object,
  options: TaskOptions = {},
): Promise<Result<Data>> {
  const { preset, engine, threads, strokes, wantConfidence, wantEffect, ...rest } = options;
  const { signal, onProgress, register, read, ...parameters } = rest;

  const task = findTask(name);
  checkValues(name, options, { ...SOLVE_OPTIONS, read: interpretationSchema });
  const named: Readonly<Record<string, Input>> = { ...given };
  const resolved = { ...named } as Record<string, FileInput | Image>;
  for (const { name, content } of task.inputs) {
    const chosen = name === mainInputOf(task).name ? read : choicesForCompanion(content, read);
    resolved[name] = await inputOf(named[name], content, chosen);
  }
  const main = named[mainInputOf(task).name];
  const near = disk.filesAt(typeof main === "string" ? main : "");
  const ready = register === false ? resolved : await withCamerasBeside(near, task, resolved);
  const job = { task: name, preset: preset ?? "best", parameters, strokes: strokes ?? [], inputs: ready };

  const { solution, inputs } = await withNodeHost({ engine: engine ?? "auto", threads }, (host) =>
    solveJob(host, job, { wantConfidence, wantEffect, signal, onProgress }),
  );
  const [{ kind, unit }] = Object.values(inputs);
  const all = Object.entries(inputs).map(([name, { origin }]) =>
    origin ? provenanceOfFile(origin, task.output) : provenanceOf(named[name] as Image),
  );
  const files = all.flatMap((one) => one?.files ?? []);
  const origin: Provenance = { content: task.output, like: all[0]?.like, files };
  const { output, confidence, adapter, iterations, solveMs, source, effect } = solution;
  const image = { ...output, data: output.data as Data, kind, unit, origin };
  const notices = [...all.flatMap((one) => one?.hints ?? []), ...solution.notices];
  return {
    ...image,
    confidence,
    engine: solution.engine,
    adapter,
    iterations,
    solveMs,
    source,
    effect,
    notices,
  };
}
