// A job's path, for every host: check → read → prepare → solve → encode → guard → write → score.
import type { Hint } from "../model/depth/meaning";
import { InputError, EdgewiseError } from "../model/errors";
import { type Job, mainInputOf, mapValues, type PreparedJob, type Recipe } from "../model/job";
import type { Raster } from "../model/raster";
import type { SolveHooks, SolveRequest } from "../model/solve-request";
import { findTask } from "../tasks/list";
import type { Origin, EncodeOptions } from "../formats";
import { type RecipeRules, checkOutputs } from "./guard";
import { type ReadInputs, withInputs, type Input } from "./inputs";
import { checkJob } from "./options";
import type { Solution, Host, FileToWrite } from "./ports";
import { pinRecipe, recipeBeside, recipeTextOf } from "./recipes";
import { type Reference, type Scored, scoreFile } from "./score";

export interface RunOptions<Address> extends RecipeRules<Address>, Partial<Reference<Address>>, SolveHooks {
  /** Gives the files to write, in order, in place of those that were encoded. */
  readonly amend?: (
    files: readonly FileToWrite<Address>[],
    result: RunResult,
  ) => Promise<FileToWrite<Address>[]>;
}

export interface RunResult extends Solution, Omit<Scored, "problem"> {
  /** What reading the inputs gave rise to. A host can offer each one's fix in its own way. */
  readonly hints: readonly Hint[];
  /** Those of the notices that are about how the result was stored. */
  readonly storageNotices: readonly string[];
}

type SolveOptions = SolveHooks & Pick<SolveRequest, "wantConfidence" | "wantEffect">;

const hintsOf = (inputs: ReadInputs<unknown>): Hint[] =>
  Object.values(inputs).flatMap(({ origin }) => origin?.meaning?.hints ?? []);

/** The job with its inputs read, and with the kind of the main one. */
export function preparedJob<Pixels>(
  { task, preset, parameters, strokes }: Job<unknown>,
  read: ReadInputs<Pixels>,
): PreparedJob<Pixels> {
  const { kind, inPixels, neighbours } = read[mainInputOf(findTask(task)).name];
  const inputs = mapValues(read, ({ raster }) => raster);
  const placements = mapValues(read, ({ placement }) => placement);
  return { task, preset, parameters, strokes, inputs, kind, inPixels, placements, neighbours };
}

/** Names the input that a task refuses. */
async function solve<Address, Pixels>(
  host: Host<Address, Pixels>,
  given: Job<unknown>,
  read: ReadInputs<Pixels>,
  { wantConfidence, wantEffect = true, signal, onProgress }: SolveOptions,
): Promise<Solution> {
  const job = { ...preparedJob(given, read), wantConfidence, wantEffect };
  try {
    const solution = await host.solve(job, { signal, onProgress });
    return {
      ...solution,
      notices: [...Object.values(read).flatMap(({ notices = [] }) => notices), ...solution.notices],
    };
  } catch (error) {
    if (!(error instanceof InputError) || !(error.input in read)) throw error;
    throw new EdgewiseError(`${read[error.input].name}: ${error.message}`, { cause: error });
  }
}

/** The result and its confidence, in the formats that their names pick and like the first input. */
async function encode<Address, Pixels>(
  { storage, codec }: Host<Address, Pixels>,
  { task, output, outputEncoding: encoding, confidenceOutput }: Recipe<Address>,
  solution: Solution,
  like: Origin | undefined,
  { writes, signal }: RunOptions<Address>,
): Promise<{ files: FileToWrite<Address>[]; notices: string[] }> {
  const files: FileToWrite<Address>[] = [];
  const notices: string[] = [];
  const add = async (address: Address, raster: Raster, how: EncodeOptions): Promise<void> => {
    const encoded = await codec.encode(raster, storage.pathOf(address), { ...how, like }, signal);
    files.push({ address, content: encoded.chunks });
    notices.push(...encoded.notices);
  };
  if (writes !== "confidence")
    await add(output, solution.output, { content: findTask(task).output, encoding });
  if (confidenceOutput && solution.confidence)
    await add(confidenceOutput, solution.confidence, { content: "confidence" });
  else if (confidenceOutput) notices.push(`${task} uses no confidence map, so none was written.`);
  if (files.length === 0) throw new EdgewiseError(notices.join(" "));
  return { files, notices };
}

/** From inputs that are read to files that are written and scored. Check the outputs before it. */
export async function produce<Address, Pixels>(
  host: Host<Address, Pixels>,
  recipe: Recipe<Address>,
  inputs: ReadInputs<Pixels>,
  options: RunOptions<Address>,
): Promise<RunResult> {
  const { writes = "all", truth, calibration, signal } = options;
  const [first] = Object.values(inputs);
  const wantConfidence = recipe.confidenceOutput !== undefined;
  const solution = await solve(host, recipe, inputs, { ...options, wantConfidence });

  const { files, notices: storageNotices } = await encode(host, recipe, solution, first.origin, options);
  const pinned = pinRecipe(recipe, inputs);
  if (writes === "all") {
    const content = await recipeTextOf(host.storage, pinned, solution.source);
    files.push({ address: recipeBeside(host.storage, recipe.output), content });
  }
  const notices = [...solution.notices, ...storageNotices];
  const result = { ...solution, notices, storageNotices, hints: hintsOf(inputs) };
  const amended = (await options.amend?.(files, result)) ?? files;
  // Something may have appeared during the solve.
  const frames = (first.neighbours?.frames ?? []).map(({ input }) =>
    host.storage.at(recipe.output, inputs[input].origin!.file.name),
  );
  await checkOutputs(host, pinned, { ...options, protect: [...(options.protect ?? []), ...frames] });
  await host.storage.write(amended, signal);
  host.report?.(
    files.map(({ address }) => address),
    recipe,
    result,
  );

  const input = recipe.inputs[findTask(recipe.task).inputs[0].name];
  const { problem, ...change }: Scored = truth
    ? await scoreFile(host, { ...recipe, input, truth, calibration }, signal, first)
    : {};
  if (problem) notices.push(problem);
  return { ...result, ...change };
}

/** Solves a recipe and writes its files. After a failure or a cancel, none has been written. */
export async function runRecipe<Address, Pixels>(
  host: Host<Address, Pixels>,
  recipe: Recipe<Address>,
  options: RunOptions<Address>,
): Promise<RunResult> {
  checkJob(recipe);
  await checkOutputs(host, recipe, options);
  return withInputs(host, recipe, options.signal, (inputs) => produce(host, recipe, inputs, options));
}

/** The same path as far as the solve, for a result that stays in memory. The inputs may be arrays. */
export async function solveJob<Address, Pixels>(
  host: Host<Address, Pixels>,
  job: Job<Input<Address>>,
  options: SolveOptions = {},
): Promise<{ solution: Solution; inputs: ReadInputs<unknown> }> {
  checkJob(job);
  return withInputs(host, job, options.signal, async (inputs) => ({
    solution: await solve(host, job, inputs, options),
    inputs,
  }));
}
