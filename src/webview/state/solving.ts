// Keeps the live result in step with the job: previews while it changes, the full result at rest.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { CancelledError, InputError, messageOf } from "../../model/errors";
import type { Tuning } from "../../model/job";
import type { EngineStatus, SolveResult } from "../../model/solve-request";
import type { ParameterDeclaration } from "../../model/task-declaration";
import type { TunedJob } from "../../protocol/calls";
import type { CallHooks } from "../../protocol/peer";
import { fetchSolved, jobKey } from "../../protocol/solving";
import type { PageJob } from "../../protocol/state";
import { Pyramid } from "../pixels/pyramid";
import { solveJob } from "../worker/jobs";
import { Previews } from "../worker/previews";
import { ask, documentState, hidden, hostCalls, job, layerCache, solver, task } from "./host";
import { stable } from "./signals";
import { view } from "./view";

/** How long a slider must rest before the full solve starts. */
const REST_MS = 200;
/** A full solve that is quicker than this needs no preview before it. */
const QUICK_MS = 400;

/** The host's threads send a confidence only when it is to be shown. */
type Result = SolveResult & { readonly hasConfidence?: boolean };

export interface Solved {
  readonly job: PageJob;
  readonly result: Result;
  readonly output: Pyramid;
}

const keyOf = (job: PageJob): string => JSON.stringify([jobKey(job), job.engine, job.problem]);
const sameJob = (a?: PageJob, b?: PageJob): boolean => (a && keyOf(a)) === (b && keyOf(b));

/** A tuning that the host does not have yet. */
const draft = signal<Tuning>();
const sliderMoving = signal(false);
/** The job as the controls show it. */
export const tunedJob = stable(() => job.value && { ...job.value, ...draft.value }, sameJob);
/** The job whose result the host is waiting for. It is the tuned one, unless the user has moved on since. */
const awaited = signal<PageJob>();
const jobToSolve = stable(() => awaited.value ?? (sliderMoving.value ? undefined : tunedJob.value), sameJob);

/** How the last full solve ended. */
const ended = signal<Solved | { readonly job: PageJob; readonly problem: string }>();
const fraction = signal(0);
const ofTunedJob = computed(() => (sameJob(ended.value?.job, tunedJob.value) ? ended.value : undefined));
let running: Promise<SolveResult>;

/** The last full result that was shown, and a newer preview if there is one. */
export const fullResult = signal<Solved>();
export const preview = signal<Solved>();
/** Of the last full result whose confidence was shown. */
export const resultConfidence = signal<{ readonly of: Result; readonly pyramid: Pyramid }>();
/** A preview derives its parameters for its own, smaller size, so the full result's facts come first. */
export const resultFacts = computed(() => (fullResult.value ?? preview.value)?.result);
export const solving = computed(() => tunedJob.value !== undefined && !ofTunedJob.value);
export const progress = computed(() => (solving.value ? fraction.value : undefined));
export const solveProblem = computed(() =>
  ofTunedJob.value && "problem" in ofTunedJob.value ? ofTunedJob.value.problem : undefined,
);
/** Whether the picture is the full result of the job as the host has it. */
export const showsDocument = computed(() => !preview.value && sameJob(fullResult.value?.job, job.value));
export const engine = signal<EngineStatus | { readonly problem: string }>();

const previews = new Previews(solver, layerCache);
let [previewing, previewWanted] = [false, false];
let resting: ReturnType<typeof setTimeout> | undefined;

const solvedFrom = (job: PageJob, result: Result): Solved => ({
  job,
  result,
  output: new Pyramid(result.output),
});

async function takesGpu(job: PageJob, { signal }: CallHooks): Promise<boolean> {
  if (job.engine !== "auto") return job.engine === "gpu";
  return (
    (await solver.status(job.engine)).engine === "gpu" && hostCalls.call("paysForGpu", { job }, { signal })
  );
}

/** A page has one thread, so what the GPU does not solve, the host does. */
async function solveWhereFastest(job: PageJob, hooks: CallHooks): Promise<Result> {
  if (await takesGpu(job, hooks)) {
    const result = await solveJob(solver, layerCache, { ...job, wantConfidence: true }, hooks);
    return { ...result, hasConfidence: result.confidence !== undefined };
  }
  const { output, shapes, ...facts } = await fetchSolved<TunedJob>(hostCalls, job, ["output"], hooks);
  return { ...facts, output: output!, hasConfidence: shapes.confidence !== undefined };
}

function solveInFull(job: PageJob, signal: AbortSignal): Promise<SolveResult> {
  const last = ended.value;
  if (last && "result" in last && sameJob(last.job, job)) return Promise.resolve(last.result);
  const onProgress = (share: number): void => void (fraction.value = share);
  const solve = solveWhereFastest(job, { signal, onProgress });
  solve.then(
    (result) => {
      if (signal.aborted) return;
      ended.value = solvedFrom(job, result);
      engine.value = { engine: result.engine, adapter: result.adapter };
    },
    (error) => {
      // The host has moved on to another job, which will come.
      if (signal.aborted || error instanceof CancelledError) return;
      const file = error instanceof InputError ? job.inputs[error.input]?.label : undefined;
      ended.value = { job, problem: (file ? `${file}: ` : "") + messageOf(error) };
    },
  );
  return solve;
}

/** Runs `work` for as long as the tuned job is solved and the condition holds. A failure costs only that work. */
function whileSolved(
  condition: () => boolean,
  work: (solved: Solved, signal: AbortSignal) => Promise<void>,
): void {
  const holds = computed(condition);
  effect(() => {
    const solved = ofTunedJob.value;
    if (!solved || !("result" in solved) || !holds.value) return undefined;
    const controller = new AbortController();
    untracked(() => work(solved, controller.signal)).catch(() => undefined);
    return () => controller.abort();
  });
}

async function fetchConfidence({ job, result }: Solved, signal: AbortSignal): Promise<void> {
  if (!result.hasConfidence || resultConfidence.value?.of === result) return;
  const { confidence } = result.confidence
    ? result
    : await fetchSolved<TunedJob>(hostCalls, job, ["confidence"], { signal });
  resultConfidence.value = confidence && { of: result, pyramid: new Pyramid(confidence) };
}

export function keepJobSolved(): void {
  // The one place where a full solve starts, and where it is cancelled.
  effect(() => {
    const wanted = jobToSolve.value;
    fraction.value = 0;
    if (!wanted) return undefined;
    const controller = new AbortController();
    running = untracked(() => solveInFull(wanted, controller.signal));
    return () => controller.abort();
  });
  // A result stays on show until the next one comes, unless it is of another task.
  effect(() => {
    const outcome = ofTunedJob.value;
    if (!outcome && task.value?.name === (fullResult.peek() ?? preview.peek())?.job.task) return;
    fullResult.value = outcome && "result" in outcome ? outcome : undefined;
    preview.value = undefined;
    if (!fullResult.peek()) resultConfidence.value = undefined;
  });
  whileSolved(() => view.overlays.value.includes("confidence"), fetchConfidence);
  whileSolved(
    () => !hidden.value,
    ({ job }, signal) => previews.fitTo(job, signal),
  );
  effect(() => {
    if (hidden.value && !solving.value && !awaited.value) solver.rest();
  });
  effect(() => task.value && (() => (draft.value = undefined)));
  effect(() => {
    if (!documentState.value.job && !awaited.value) ended.value = undefined;
  });
}

/** The full result, for the host to write. */
export function resultOf(wanted: PageJob, { signal, onProgress }: Required<CallHooks>): Promise<SolveResult> {
  awaited.value = wanted;
  const stopReporting = effect(() => onProgress(fraction.value));
  const release = (): void => {
    stopReporting();
    if (awaited.value === wanted) awaited.value = undefined;
  };
  signal.addEventListener("abort", release);
  return running.finally(release);
}

/** A preview is short, so it runs to its end and the moves made meanwhile collapse into one. */
async function showPreviews(): Promise<void> {
  previewWanted = true;
  if (previewing) return;
  previewing = true;
  for (let wanted = tunedJob.value; wanted && previewWanted; wanted = tunedJob.value) {
    previewWanted = false;
    // A failure is left for the full solve to report.
    const result = await previews.solve(wanted).catch(() => undefined);
    if (result && solving.value && wanted.task === task.value?.name)
      preview.value = solvedFrom(wanted, result);
  }
  previewing = false;
}

function drafted(change: Partial<Tuning>): Tuning {
  const { preset, parameters, strokes } = { ...tunedJob.value!, ...change };
  return (draft.value = { preset, parameters, strokes });
}

/** For a control that is still moving. */
export function previewTuning(change: Partial<Tuning>): void {
  clearTimeout(resting);
  resting = setTimeout(() => (sliderMoving.value = false), REST_MS);
  batch(() => {
    sliderMoving.value = true;
    drafted(change);
  });
  void showPreviews();
}

/** Makes one undo step, unless nothing has changed. */
export async function commitTuning(change: Partial<Tuning>, label: string): Promise<void> {
  if (!job.value) return;
  const tuning = batch(() => {
    const previewed = draft.value !== undefined;
    const tuning = drafted(change);
    sliderMoving.value = false;
    if (!previewed && solving.value && (resultFacts.value?.solveMs ?? 0) > QUICK_MS) void showPreviews();
    return tuning;
  });
  if (!sameJob(tunedJob.value, job.value)) await ask("tune", { tuning, label });
  if (draft.value === tuning) draft.value = undefined;
}

export type ParameterValue = Tuning["parameters"][string];

/** Undefined gives the parameter back to the task. */
export function withParameter(parameter: ParameterDeclaration, value: ParameterValue): Partial<Tuning> {
  const all = {
    ...tunedJob.value?.parameters,
    [parameter.name]: value === parameter.default ? undefined : value,
  };
  return { parameters: Object.fromEntries(Object.entries(all).filter(([, given]) => given !== undefined)) };
}

export function setParameter(parameter: ParameterDeclaration, value: ParameterValue): void {
  void commitTuning(withParameter(parameter, value), `Set ${parameter.label}`);
}
