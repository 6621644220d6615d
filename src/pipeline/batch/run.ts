// A batch, for every host: lock the folder, recall what is done, solve the rest, and update the report.
import { keyOfSettings, type Report, reportOf, type Row } from "../../evaluation/report";
import { CancelledError, messageOf } from "../../model/errors";
import { relativePath } from "../../model/paths";
import type { SolveHooks } from "../../model/solve-request";
import { Turns } from "../../model/turns";
import { checkOutput } from "../guard";
import { neighbourCountOf } from "../neighbours";
import type { Process } from "../ports";
import type { FolderPlace, PathHost, ResultsFolder } from "./folder";
import { entryPathOf, fingerprintOf, readEntry } from "./ledger";
import { withLock } from "./lock";
import type { BatchJob, BatchPlan } from "./plan";
import { joinShards, mergeIfLast, readReport, reportPathOf, updateReport, writeReport } from "./reports";
import { inspect, type Outcome, outcomeOf, scoringOf } from "./review";
import { type BatchHooks, runScenes, type SceneSteps } from "./scenes";
import { type SceneOrder, solveScene } from "./solve";

export interface BatchRunner extends Pick<FolderPlace, "root" | "version"> {
  readonly host: PathHost;
  readonly process: Process;
  /** Does `solveScene`, for `lanes` scenes at once. Without it they are solved on `host`, one at a time. */
  readonly pool?: {
    readonly lanes: number;
    /** The number of threads, which share the lanes evenly. */
    readonly size?: number;
    solve(order: SceneOrder, hooks: SolveHooks, pending: number, thread?: number): Promise<Outcome>;
  };
}

export interface Tally {
  solved: number;
  skipped: number;
  failed: number;
}

/** The tally is of this run's scenes alone. */
export interface BatchResult extends Tally {
  /** The folder's, or a shard's own. Absent after a cancel. */
  readonly report?: Report;
  /** For the last shard to end: the folder's report. */
  readonly joined?: Report;
}

export function describeTally({ solved, skipped, failed }: Tally): string {
  return `${solved} scene${solved === 1 ? "" : "s"} solved, ${skipped} done before, ${failed} failed.`;
}

function headOf({ source }: FolderPlace, job: BatchJob): Omit<Row, keyof Outcome> {
  const wayTo = (path?: string) => path && relativePath(source, path);
  const { scene, input, inputs, truth, mask, calibration } = job;
  return {
    scene,
    input: relativePath(source, input),
    guide: wayTo(inputs.guide?.address),
    truth: wayTo(truth?.address),
    mask: wayTo(mask),
    calibration: wayTo(calibration),
  };
}

function stepsOf(
  { force, settings, jobs }: BatchPlan,
  { host, ...place }: ResultsFolder,
  { pool }: BatchRunner,
  signal: AbortSignal | undefined,
  beforeWork: (pending: readonly BatchJob[]) => Promise<unknown>,
): SceneSteps<BatchJob> {
  const folder = { host, ...place };
  // Whole maps are read to review a scene, and they may be large.
  const reviews = new Turns();
  let count = 0;
  /** By the stem of their names. Scenes that share one take turns, so that the first keeps its result. */
  const results = new Map<string, Promise<readonly string[]>>();
  const noteResult = (job: BatchJob, row: Promise<Row>): Promise<Row> => {
    const both = Promise.all([results.get(job.outputStem), row.catch(() => undefined)]);
    results.set(
      job.outputStem,
      both.then(([taken = [], own]) => [...taken, own?.output ?? ""]),
    );
    return row;
  };

  async function work(job: BatchJob, hooks: SolveHooks, thread?: number): Promise<Row> {
    const head = headOf(place, job);
    if (job.problem) return { ...head, status: "failed", error: job.problem };
    try {
      const taken = (await results.get(job.outputStem)) ?? [];
      const order = { place, job, force, taken, fingerprint: await fingerprintOf(folder, job) };
      return {
        ...head,
        ...(await (pool ? pool.solve(order, hooks, count, thread) : solveScene(host, order, hooks))),
      };
    } catch (error) {
      if (error instanceof CancelledError || signal?.aborted) throw new CancelledError();
      return { ...head, status: "failed", error: messageOf(error) };
    }
  }

  // Runs would change which of the scenes that share a stem comes first.
  const sharesFrames =
    neighbourCountOf(settings) > 0 && new Set(jobs.map(({ outputStem }) => outputStem)).size === jobs.length;
  return {
    lanes: pool?.lanes,
    inRunsFor: sharesFrames ? pool?.size : undefined,
    async recall(job) {
      if (force || job.problem) return undefined;
      const path = entryPathOf(place, job.task, relativePath(place.source, job.input));
      const entry = await readEntry(folder, path);
      if (!entry || entry.fingerprint !== (await fingerprintOf(folder, job))) return undefined;
      return reviews.take(undefined, async () => {
        const found = await inspect(folder, entry);
        if (!found.result || !(found.isWhole || found.isEdited)) return undefined;
        const now = { ...entry, scoring: scoringOf(folder, job) };
        const row = { ...headOf(place, job), ...(await outcomeOf(folder, now, { ...found, path, signal })) };
        return noteResult(job, Promise.resolve(row));
      });
    },
    async begin(pending) {
      count = pending.length;
      await beforeWork(pending);
    },
    work: (job, hooks, thread) => noteResult(job, work(job, hooks, thread)),
  };
}

type Run = (beforeWork: (pending: readonly BatchJob[]) => Promise<unknown>) => Promise<void>;

/** `rows` fills as `run` goes on. */
async function runWhole(
  { settings }: BatchPlan,
  folder: ResultsFolder,
  run: Run,
  rows: readonly Row[],
): Promise<Report> {
  const previous = await readReport(folder);
  const finish = async (): Promise<Report> =>
    // A batch on another set may have added rows meanwhile.
    updateReport(folder, { settings, rows, earlier: [await readReport(folder), previous] });
  try {
    // A kill must not leave figures of files that have been replaced.
    await run(async (jobs) => {
      const pending = jobs.map(({ input }) => input);
      if (previous) await updateReport(folder, { settings, rows, earlier: [previous], pending });
    });
  } catch (error) {
    if (previous && error instanceof CancelledError) await finish();
    throw error;
  }
  return finish();
}

async function runShard(
  { settings, shard, total }: BatchPlan,
  folder: ResultsFolder,
  run: Run,
  rows: readonly Row[],
): Promise<Pick<BatchResult, "report" | "joined">> {
  const { host, source, output, root } = folder;
  const { storage } = host;
  // An old report of this shard must not be joined with new ones of the others.
  await storage.remove(reportPathOf(output, shard));
  await run(() => Promise.resolve());
  const report = reportOf({ ...settings, source: relativePath(output, source) || ".", shard, total }, rows);
  await writeReport(storage, output, report, root);
  const merged = await mergeIfLast(storage.filesAt(output), output, report);
  return { report, joined: merged && (await joinShards(folder, merged, true)) };
}

/** Does the scenes that are not done yet, and writes the report. One that fails is reported, and the rest go on. */
export async function runBatch(
  plan: BatchPlan,
  runner: BatchRunner,
  hooks: BatchHooks = {},
): Promise<BatchResult> {
  const { host, root, version } = runner;
  const { settings, source, output, shard, without, interpretation, extension, outputEncoding } = plan;
  const folder = { host, root, version, source, output };
  await checkOutput(host.storage, reportPathOf(output, shard), { root, ifExists: "replace" });

  const rows: Row[] = [];
  const tally = { solved: 0, skipped: 0, failed: 0 };
  const onScene = (row: Row, wasSkipped: boolean): void => {
    rows.push(row);
    tally[wasSkipped ? "skipped" : row.error ? "failed" : "solved"]++;
    hooks.onScene?.(row, wasSkipped);
  };
  const run: Run = async (beforeWork) => {
    await runScenes(plan.jobs, stepsOf(plan, folder, runner, hooks.signal, beforeWork), {
      ...hooks,
      onScene,
    });
  };
  const key = JSON.stringify([
    version,
    keyOfSettings(settings),
    without ?? [],
    interpretation ?? {},
    extension,
    outputEncoding,
  ]);
  try {
    const reports = await withLock(folder, key, runner.process, async () =>
      shard ? runShard(plan, folder, run, rows) : { report: await runWhole(plan, folder, run, rows) },
    );
    return { ...tally, ...reports };
  } catch (error) {
    if (error instanceof CancelledError) return tally;
    throw error;
  }
}
