import { join } from "node:path";
import { Option, type Command } from "commander";
import { version } from "../../../package.json";
import { findDataSets } from "../../datasets/find";
import type { EncodingName } from "../../model/depth/encodings";
import { UsageError, EdgewiseError } from "../../model/errors";
import { isMap, type Settings } from "../../model/job";
import { isInside, relativePath, resolvePath } from "../../model/paths";
import type { Shard } from "../../evaluation/report";
import type { Preset } from "../../model/task-declaration";
import { isRequired } from "../../tasks/inputs";
import { findTask, TASKS } from "../../tasks/list";
import { checkOutputName } from "../../formats";
import { corePath, realFolder, checkFolder, nodeFiles, disk } from "../../node/disk";
import { withNodeHost } from "../../node/host";
import { thisProcess } from "../../node/process";
import { ScenePool } from "../../node/scene-pool";
import { serveScenes } from "../../node/serve-scenes";
import { parseShard, type BatchOptions, planBatch, type BatchPlan } from "../../pipeline/batch/plan";
import { reportPathOf } from "../../pipeline/batch/reports";
import { EDITED } from "../../pipeline/batch/review";
import { describeTally, runBatch } from "../../pipeline/batch/run";
import { type BatchHooks, describeProgress } from "../../pipeline/batch/scenes";
import { readRecipe } from "../../pipeline/recipes";
import {
  addInterpretationFlags,
  addTruthFlags,
  encodingOption,
  interpretationOf,
  truthInterpretationOf,
  type InterpretationFlags,
} from "../interpretation-flags";
import { printOverall } from "../reports";
import {
  addEngineFlags,
  flagOf,
  parameterOptions,
  parametersOf,
  presetOption,
  type EngineFlags,
} from "../task-flags";
import { complain, counted, note, print, printJson, showProgress, tidy } from "../terminal";
import { noRegisterOption } from "../camera-flags";
import { tuneForManyScenes } from "../../node/v8";

interface BatchFlags extends InterpretationFlags, EngineFlags {
  readonly output: string;
  readonly task?: string;
  readonly recipe?: string;
  readonly preset?: Preset;
  readonly select?: string;
  readonly register?: boolean;
  readonly without?: readonly string[];
  readonly format?: string;
  readonly outputEncoding?: EncodingName;
  readonly confidenceOut?: string;
  readonly recipes: boolean;
  readonly shard?: Shard;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** So many scenes repay opening a GPU at once. */
const WORTH_A_GPU = 20;

const everyParameter = () => [
  ...new Map(TASKS.flatMap(({ parameters }) => parameters).map((one) => [one.name, one])).values(),
];

function addBatchFlags(command: Command): Command {
  const collect = (name: string, earlier: readonly string[] = []): string[] => [...earlier, name];
  command
    .addOption(new Option("--task <name>", "The task to run.").choices(TASKS.map(({ name }) => name)))
    .option("--recipe <file>", "Take the task, preset and parameters from this recipe.")
    .requiredOption("-o, --output <folder>", "Each result goes below it, by its input's relative path.")
    .option(
      "--select <pattern>",
      "The maps to start from, such as 'disp0SGBM*'. By default one in each scene.",
    )
    .option("--without <input>", "Do without an optional input, such as right.", collect)
    .option("--format <extension>", "The results' format, such as pfm. By default each input's own.")
    .addOption(encodingOption("--output-encoding", "Store the results as integers in this encoding."))
    .option(
      "--confidence-out <folder>",
      "Also write the confidence maps that the task used, below this folder.",
    )
    .addOption(noRegisterOption())
    .option("--no-recipes", "Write no recipe beside the results, as for a submission.")
    .option("--shard <I/N>", "Do only part I of N, with I from 1.", parseShard)
    .option("--dry-run", "List each scene's inputs, and write nothing.")
    .option("-f, --force", "Redo what is done, and replace files that were made or changed by hand.")
    .optionsGroup("Solving (each parameter of the task is a flag too, as in its own command):")
    .addOption(presetOption());
  for (const option of everyParameter().flatMap(parameterOptions)) command.addOption(option.hideHelp());
  return addTruthFlags(addInterpretationFlags(addEngineFlags(command)));
}

async function settingsOf(flags: BatchFlags): Promise<Settings> {
  const saved = flags.recipe === undefined ? undefined : await readRecipe(disk, corePath(flags.recipe));
  const name = flags.task ?? saved?.task;
  if (!name)
    throw new UsageError("No task is given. Add --task NAME, such as --task refine, or --recipe FILE.");
  if (saved && saved.task !== name)
    throw new UsageError(
      `${flags.recipe}: This is a recipe for ${saved.task}, not ${name}. Leave out --task.`,
    );

  const task = findTask(name);
  const foreign = everyParameter().find(
    (parameter) => parameter.name in flags && !task.parameters.some((own) => own.name === parameter.name),
  );
  if (foreign) throw new UsageError(`${name} has no ${flagOf(foreign.name)}. See "edgewise ${name} --help".`);
  if (flags.outputEncoding && !isMap(task.output))
    throw new UsageError(`${name} writes no map, so it has no --output-encoding. Leave that out.`);
  const preset = flags.preset ?? saved?.preset ?? "best";
  const optional = task.inputs.flatMap((input) => (isRequired(input, preset) ? [] : input.name));
  const needed = flags.without?.find((input) => !optional.includes(input));
  if (needed)
    throw new UsageError(
      `${name} has no optional input "${needed}" under the preset ${preset}. It has: ${optional.join(", ") || "none"}.`,
    );
  return { task: name, preset, parameters: parametersOf(task, flags, saved?.parameters) };
}

async function batchOptionsOf(folder: string, flags: BatchFlags): Promise<BatchOptions> {
  const { select, without, shard, force, outputEncoding, confidenceOut } = flags;
  const extension = flags.format?.toLowerCase().replace(/^\.?/, ".");
  if (extension) await checkOutputName(`--format ${extension}`);
  const settings = await settingsOf(flags);
  const source = corePath(folder);
  // Through a link, a folder may be the source or lie in it.
  const seenFromSource = async (typed: string): Promise<string> => {
    const [from, to] = await Promise.all([source, corePath(typed)].map((path) => realFolder(path)));
    return isInside(from, to) ? resolvePath(source, relativePath(from, to)) : corePath(typed);
  };
  return {
    settings,
    source,
    output: await seenFromSource(flags.output),
    confidenceFolder: confidenceOut && (await seenFromSource(confidenceOut)),
    outputEncoding,
    withoutRecipe: flags.recipes ? undefined : true,
    select,
    without,
    register: flags.register,
    extension,
    shard,
    force,
    interpretation: interpretationOf(flags),
    truthInterpretation: truthInterpretationOf(flags),
  };
}

async function planOf(options: BatchOptions): Promise<BatchPlan> {
  const { source, output, confidenceFolder = output, select } = options;
  await checkFolder(source);
  const dataSets = await findDataSets(nodeFiles, source, { exclude: [output, confidenceFolder] });
  const selections = dataSets.map(async (dataSet) => ({ dataSet, scenes: await dataSet.scenes() }));
  const plan = planBatch(await Promise.all(selections), options);
  if (plan.total > 0) return plan;
  const problem =
    plan.leftOut.length === 0
      ? "No scene was found. Name the folder above the pictures and maps, or describe the layout in an edgewise.json."
      : select === undefined
        ? `No scene has a file for ${options.settings.task} to start from. Add one, or describe the layout in an edgewise.json.`
        : `No map fits "${select}". Run with --select '*' --dry-run to list them.`;
  throw new EdgewiseError(`${source}: ${problem}`);
}

function listJobs({ jobs, source, leftOut }: BatchPlan, json?: boolean): void {
  const scenes = jobs.map(({ scene, inputs, truth, problem }) => {
    const files = Object.entries({ ...inputs, ...(truth && { truth }) });
    const named = files.map(([name, { address }]) => [name, relativePath(source, address)] as const);
    return { scene, files: Object.fromEntries(named), error: problem };
  });
  if (json) return printJson({ scenes, leftOut });
  for (const { scene, files, error } of scenes) {
    const lines = Object.entries({ ...files, ...(error && { error }) }).map(
      ([name, text]) => `  ${name.padEnd(11)}${tidy(text)}`,
    );
    print([tidy(scene), ...lines].join("\n"));
  }
}

function terminalHooks(): BatchHooks {
  const told = new Set<string>();
  return {
    onProgress: (progress) => showProgress(`Scene ${describeProgress(progress)}`),
    onScene({ scene, error, notices = [] }, wasSkipped) {
      if (error) complain(error);
      // The report has them all; a thousand frames would repeat the same one.
      for (const notice of wasSkipped ? notices.filter((text) => text === EDITED) : notices) {
        if (!told.has(notice)) note(`${scene}: ${notice}`);
        told.add(notice);
      }
    },
  };
}

async function batch(folder: string, flags: BatchFlags): Promise<void> {
  const plan = await planOf(await batchOptionsOf(folder, flags));
  const { output, shard, leftOut } = plan;
  if (leftOut.length > 0)
    note(
      `Leaving out ${counted(leftOut.length, "scene")} with nothing to start from, such as ${leftOut[0]}.`,
    );
  if (flags.dryRun) return listJobs(plan, flags.json);

  const { engine, threads } = flags;
  const gpuStartMs = plan.jobs.length >= WORTH_A_GPU ? 0 : undefined;
  const solving = { engine, threads, gpuStartMs, startsLate: true };
  const { report, joined, status, ...tally } = await withNodeHost(solving, async (host) => {
    const solver = await host.solver;
    const pool = new ScenePool(host, {
      threads: solver.status.engine === "gpu" ? 1 : threads,
      script: join(__dirname, "cli.js"),
    });
    if (pool.size === 1) tuneForManyScenes();
    const runner = { host, pool, root: output, version, process: thisProcess };
    const result = await runBatch(plan, runner, terminalHooks()).finally(() => pool.stop());
    return { ...result, status: solver.status };
  });
  const reportPath = reportPathOf(output, shard);
  note(`${describeTally(tally)} The report is ${reportPath}.`);
  if (joined) note(`All shards are done. The joined report is ${reportPathOf(output)}.`);
  if (flags.json) printJson({ ...report, ...status, ...tally, output: flags.output, report: reportPath });
  else if (report) printOverall(report);
  if (tally.failed > 0) process.exitCode = 1;
}

/** What each of a batch's threads runs. */
export function serveBatch(): void {
  tuneForManyScenes();
  serveScenes();
}

export function addBatch(program: Command): void {
  const command = program
    .command("batch")
    .description("Run a task on every scene in a folder. A second run does only what is new or changed.")
    .usage("<folder> --task <name> -o <folder> [options]")
    .argument("<folder>", "A data set, or a folder of them.");
  addBatchFlags(command).action(batch);
}
