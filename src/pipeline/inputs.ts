// Resolves, reads and prepares a job's inputs.
import { findInterpretation } from "../datasets/companions";
import {
  choicesForCompanion,
  choicesForMap,
  type Interpretation,
  overrule,
} from "../model/depth/interpretation";
import { UsageError } from "../model/errors";
import { type FileInput, isMap, type Job } from "../model/job";
import { aboutMap } from "../evaluation/from-files";
import type { InputDeclaration } from "../model/task-declaration";
import { findTask } from "../tasks/list";
import { prepareArray } from "./arrays";
import type { Storage, ReadAs, Host } from "./ports";
import { recipePathOf } from "./recipe-file";
import { registerInputs } from "./register-inputs";
import type { Input, ReadInput } from "./read-input";
import { neighbourCountOf, readNeighbours } from "./neighbours";
import { decodeFrame } from "./recent-frames";

export type { Input, ReadInput };

/** By input name, in the task's order. */
export type ReadInputs<Pixels> = Readonly<Record<string, ReadInput<Pixels>>>;

/** A file as a user names it. Their choices go over those of its data set, which the caller may have `known`. */
export async function resolveInput<Address>(
  storage: Storage<Address>,
  address: Address,
  content: ReadAs,
  chosen: Interpretation = {},
  known?: Interpretation,
): Promise<FileInput<Address>> {
  const found = known ?? (await findInterpretation(storage.filesAt(address), storage.pathOf(address)));
  if (content !== "map" && !isMap(content))
    return { address, interpretation: overrule(choicesForCompanion(content, found), chosen) };
  const recipe = storage.at(address, recipePathOf(storage.pathOf(address)));
  const isResult = Object.keys(found).length > 0 && (await storage.exists(recipe));
  return { address, interpretation: overrule(choicesForMap(found, isResult), chosen) };
}

async function readOne<Address, Pixels>(
  host: Host<Address, Pixels>,
  input: Input<Address>,
  declared: InputDeclaration,
  neighbours: number,
  signal?: AbortSignal,
): Promise<ReadInput<Pixels>> {
  const { storage, codec } = host;
  // Whatever else a JavaScript caller gives is refused as an array.
  if (input && typeof input === "object" && "address" in input) {
    const { raster, file, meaning } = await (neighbours > 0 && declared.content === "depth"
      ? decodeFrame(host, input, neighbours, signal)
      : codec.decode(input, declared.content, signal));
    const name = storage.nameOf(input.address);
    return {
      raster,
      name,
      ...aboutMap({ file, meaning }),
      inPixels: meaning?.inPixels,
      origin: { file, meaning },
    };
  }
  if (!codec.adopt) throw new UsageError(`${declared.name} is no file. Name one.`);
  const raster = codec.adopt(prepareArray(input, declared));
  const { kind, unit, placement } = input;
  return { raster, name: declared.name, kind, unit, placement, inPixels: unit === "px" };
}

/**
 * Holds the job's inputs for as long as `use` runs. They are read one at a time, so that a single file's bytes
 * are in memory and the first fault is the one reported.
 */
export async function withInputs<Address, Pixels, Result>(
  host: Host<Address, Pixels>,
  job: Job<Input<Address>>,
  signal: AbortSignal | undefined,
  use: (inputs: ReadInputs<Pixels>) => Promise<Result>,
): Promise<Result> {
  const inputs: Record<string, ReadInput<Pixels>> = {};
  try {
    for (const declared of findTask(job.task).inputs) {
      const input = job.inputs[declared.name];
      if (input !== undefined)
        inputs[declared.name] = await readOne(host, input, declared, neighbourCountOf(job), signal);
    }
    await registerInputs(host, findTask(job.task), job.inputs, inputs);
    await readNeighbours(host, job, inputs, signal);
    return await use(inputs);
  } finally {
    for (const { raster } of Object.values(inputs)) host.codec.release?.(raster);
  }
}
