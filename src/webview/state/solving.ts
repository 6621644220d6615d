// Keeps the live result in step with the job: previews while it changes, the full result at rest.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { InputError, messageOf } from "../../model/errors";
import type { Tuning } from "../../model/job";
import type { EngineStatus, SolveResult } from "../../model/solve-request";
import type { ParameterDeclaration } from "../../model/task-declaration";
import type { CallHooks } from "../../protocol/peer";
import type { PageJob } from "../../protocol/state";
import { Pyramid } from "../pixels/pyramid";
import { solveJob } from "../worker/jobs";
import { Previews } from "../worker/previews";
import { ask, job, layerCache, task, worker } from "./host";
import { stable } from "./signals";

/** How long a slider must rest before the full solve starts. */
const REST_MS = 200;
/** A full solve that is quicker than this needs no preview before it. */
const QUICK_MS = 400;

export interface Solved {
  readonly job: PageJob;
  readonly result: SolveResult;
  readonly output: Pyramid;
  readonly confidence?: Pyramid;
}

function keyOf(job: PageJob): string {
  const { task, preset, parameters, strokes, inputs, kind, inPixels, engine, problem } = job;
  const ids = Object.entries(inputs).map(([name, { id }]) => [name, id]);
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return JSON.stringify([task, preset, given.sort(), strokes, ids.sort(), kind, inPixels, engine, problem]);
}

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

const previews = new Previews(worker, layerCache);
let [previewing, previewWanted] = [false, false];
let resting: ReturnType<typeof setTimeout> | undefined;

function solvedFrom(job: PageJob, result: SolveResult): Solved {
  const { output, confidence } = result;
  return { job, result, output: new Pyramid(output), confidence: confidence && new Pyramid(confidence) };
}

function solveInFull(job: PageJob, signal: AbortSignal): Promise<SolveResult> {
  const last = ended.value;
  if (last && "result" in last && sameJob(last.job, job)) return Promise.resolve(last.result);
  const onProgress = (share: number): void => void (fraction.value = share);
  const solve = solveJob(worker, layerCache, { ...job, wantConfidence: true }, { signal, onProgress });
  // Whatever fails in readying the previews also fails in the full solve, which reports it.
  previews.open(job).catch(() => undefined);
  solve.then(
    (result) => {
      if (signal.aborted) return;
      ended.value = solvedFrom(job, result);
      engine.value = { engine: result.engine, adapter: result.adapter };
      previews.fitTo(job, result).catch(() => undefined);
    },
    (error) => {
      const file = error instanceof InputError ? job.inputs[error.input]?.label : undefined;
      if (!signal.aborted) ended.value = { job, problem: (file ? `${file}: ` : "") + messageOf(error) };
    },
  );
  return solve;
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
  });
  effect(() => task.value && (() => (draft.value = undefined)));
  effect(() => {
    if (!job.value && !awaited.value) ended.value = undefined;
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
