// Goes through a list of scenes, several at a time, with progress and a way to cancel.
import type { Row } from "../../evaluation/report";
import { CancelledError } from "../../model/errors";
import type { SolveHooks } from "../../model/solve-request";

export interface BatchProgress {
  readonly scene: string;
  /** Of the scenes that need work. */
  readonly finished: number;
  readonly count: number;
  readonly fraction: number;
  /** Absent until a scene has been timed. */
  readonly secondsLeft?: number;
}

export interface BatchHooks {
  /** What was finished before it aborts stays done. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: BatchProgress) => void;
  readonly onScene?: (row: Row, wasSkipped: boolean) => void;
}

export interface SceneSteps<Job> {
  /** The row of an earlier run, if it still holds. */
  recall(job: Job): Promise<Row | undefined>;
  /** Called once before any work, if there is some. */
  begin?(pending: readonly Job[]): Promise<void>;
  /** `thread` is given for a scene of a run. */
  work(job: Job, hooks: SolveHooks, thread?: number): Promise<Row>;
  /** How many scenes may be worked on at once. By default one. */
  readonly lanes?: number;
  /** Where a scene shares work with the next: the number of threads, each of which is dealt runs of scenes. */
  readonly inRunsFor?: number;
}

/** Recalling mostly waits for the disk. */
const RECALLED_AT_ONCE = 32;
/** Longer runs would leave threads idle at the end. */
const LONGEST_RUN = 24;

/** Of nearly one length, and as many for each thread. */
function cutRuns<Item>(items: readonly Item[], threads: number): Item[][] {
  const length = threads * Math.ceil(items.length / (threads * LONGEST_RUN));
  const startOf = (run: number): number => Math.floor((run * items.length) / length);
  return Array.from({ length }, (_, run) => items.slice(startOf(run), startOf(run + 1)));
}

/** Takes the items in order, `lanes` at a time. After a failure or a cancel, it waits for those under way. */
export async function inLanes<Item, Result>(
  items: readonly Item[],
  lanes: number,
  step: (item: Item, lane: number) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const runLane = async (lane: number): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      if (signal?.aborted) throw new CancelledError();
      const index = next++;
      results[index] = await step(items[index], lane);
    }
  };
  await Promise.all(
    Array.from({ length: lanes }, (_, lane) => runLane(lane).catch((error) => failures.push(error))),
  );
  if (failures.length > 0) throw failures[0];
  return results;
}

/** A row for each job, in no set order. A cancel rejects with a CancelledError. */
export async function runScenes<Job extends { readonly scene: string }>(
  jobs: readonly Job[],
  steps: SceneSteps<Job>,
  { signal, onProgress, onScene }: BatchHooks = {},
): Promise<Row[]> {
  const recalled = await inLanes(jobs, RECALLED_AT_ONCE, (job) => steps.recall(job), signal);
  const known = recalled.filter((row) => row !== undefined);
  for (const row of known) onScene?.(row, true);
  const pending = jobs.filter((_, index) => !recalled[index]);
  if (pending.length > 0) await steps.begin?.(pending);

  const [began, count] = [Date.now(), pending.length];
  let [finished, progress, secondsEach] = [0, 0, 0];
  const work = async (job: Job, thread?: number): Promise<Row> => {
    let told = 0;
    const tell = (part: number): void => {
      progress += part - told;
      told = part;
      const secondsLeft = finished > 0 ? secondsEach * (count - progress) : undefined;
      onProgress?.({ scene: job.scene, finished, count, fraction: progress / count, secondsLeft });
    };
    tell(0);
    const row = await steps.work(job, { signal, onProgress: tell }, thread);
    progress += 1 - told;
    secondsEach = (Date.now() - began) / 1000 / ++finished;
    onScene?.(row, false);
    return row;
  };
  const { lanes = 1, inRunsFor: threads } = steps;
  if (!threads) return [...known, ...(await inLanes(pending, lanes, (job) => work(job), signal))];
  const workOn = (run: Job[], thread: number) =>
    inLanes(run, lanes / threads, (job) => work(job, thread), signal);
  return [...known, ...(await inLanes(cutRuns(pending, threads), threads, workOn, signal)).flat()];
}

/** Such as "40 s" or "2 h 5 min". */
function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Such as "3 of 40 (kitchen), about 2 min left". */
export function describeProgress({ scene, finished, count, secondsLeft }: BatchProgress): string {
  const left = secondsLeft === undefined ? "" : `, about ${describeDuration(secondsLeft)} left`;
  return `${finished + 1} of ${count} (${scene})${left}`;
}
