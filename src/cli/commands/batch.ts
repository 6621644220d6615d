import type { Command } from "commander";
import { rm } from "node:fs/promises";
import { version } from "../../../package.json";
import { reportStem } from "../../core/batch/merge";
import { planBatch, type BatchOptions, type BatchPlan, type Shard } from "../../core/batch/plan";
import { describeDuration, runBatch, type BatchProgress } from "../../core/batch/run";
import { findDataSets } from "../../core/datasets/find";
import { EdgewiseError } from "../../core/errors";
import { childPath, relativePath } from "../../core/paths";
import { nodeBatchHost } from "../../node/batch-host";
import { checkFolder, nodeFiles } from "../../node/file-system";
import { checkOutput } from "../../node/output-guard";
import { withSolver } from "../../node/solve-inputs";
import { addBatchFlags, batchOptionsOf, type BatchFlags } from "../batch-flags";
import { mergeReportFiles, printOverall, saveReport } from "../reports";
import { complain, counted, note, print, printJson, showProgress, tidy } from "../terminal";

async function planOf(options: BatchOptions): Promise<BatchPlan> {
  const { source, output, select } = options;
  await checkFolder(source);
  const dataSets = await findDataSets(nodeFiles, source, { exclude: [output] });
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
    const named = files.map(([name, { path }]) => [name, relativePath(source, path)] as const);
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

function onProgress({ scene, finished, count, secondsLeft }: BatchProgress): void {
  const left = secondsLeft === undefined ? "" : `, about ${describeDuration(secondsLeft)} left`;
  showProgress(`Scene ${finished + 1} of ${count}${left}: ${scene}`);
}

/** Whichever shard ends last finds all the reports. Until then they are missing, or from another batch. */
async function mergeIfLast(folder: string, { count }: Shard): Promise<void> {
  const paths = Array.from({ length: count }, (_, at) =>
    childPath(folder, `${reportStem({ index: at + 1, count })}.json`),
  );
  const merged = await mergeReportFiles(paths).catch(() => undefined);
  if (merged) note(`All shards are done. The joined report is ${await saveReport(merged, folder)}.`);
}

async function batch(folder: string, flags: BatchFlags): Promise<void> {
  const plan = await planOf(await batchOptionsOf(folder, flags));
  const { output, shard, leftOut } = plan;
  if (leftOut.length > 0)
    note(
      `Leaving out ${counted(leftOut.length, "scene")} with nothing to start from, such as ${leftOut[0]}.`,
    );
  if (flags.dryRun) return listJobs(plan, flags.json);

  const reportPath = childPath(output, `${reportStem(shard)}.json`);
  await checkOutput(reportPath, { inputs: [], replace: true });
  // An old report of this shard must not be joined with new ones of the others.
  if (shard) await rm(reportPath, { force: true });
  let skipped = 0;
  const told = new Set<string>();
  const { report, status } = await withSolver(flags, async (opening) => {
    const solver = await opening;
    const report = await runBatch(plan, nodeBatchHost(plan, solver, version), {
      onProgress,
      onScene({ scene, error, notices = [] }, wasSkipped) {
        if (wasSkipped) skipped++;
        else if (error) complain(error);
        else {
          // The report has them all; a thousand frames would repeat the same one.
          for (const notice of notices) if (!told.has(notice)) note(`${scene}: ${notice}`);
          for (const notice of notices) told.add(notice);
        }
      },
    });
    return { report, status: solver.status };
  });

  await saveReport(report, output);
  const { done, failed } = report.overall;
  note(
    `${counted(done - skipped, "scene")} solved, ${skipped} done before, ${failed} failed. The report is ${reportPath}.`,
  );
  if (shard) await mergeIfLast(output, shard);
  if (flags.json)
    printJson({
      ...report,
      ...status,
      solved: done - skipped,
      skipped,
      failed,
      output: flags.output,
      report: reportPath,
    });
  else printOverall(report);
  if (failed > 0) process.exitCode = 1;
}

export function addBatch(program: Command): void {
  const command = program
    .command("batch")
    .description("Run a task on every scene in a folder. A second run does only what is new or changed.")
    .usage("<folder> --task <name> -o <folder> [options]")
    .argument("<folder>", "A data set, or a folder of them.");
  addBatchFlags(command).action(batch);
}
