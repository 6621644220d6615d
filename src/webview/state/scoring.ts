// Which versions are scored against which, and the scores that the worker has worked out.
import { computed, effect, signal, untracked } from "@preact/signals";
import { protocolOf, type Scoring, scoringOf } from "../../evaluation/protocol";
import { EdgewiseError, messageOf } from "../../model/errors";
import { isMap } from "../../model/job";
import { type FloatRaster, type Raster, sameSize } from "../../model/raster";
import { LIVE_RESULT } from "../../protocol/state";
import type { AboutMap, Scored } from "../analyses";
import { Pyramid } from "../pixels/pyramid";
import { knownCamera } from "./camera";
import { frameIndex, page, worker } from "./host";
import { fullResult, resultFacts } from "./solving";
import {
  type Version,
  alike,
  awaitsTruth,
  current,
  input,
  inputKey,
  keyOfRole,
  loaded,
  loading,
  reference,
  showsMap,
  truth,
  wantsScores,
} from "./versions";
import { selection, view } from "./view";

/** A version, and the one whose size and unit it is brought to and scored against. */
export type ScoredPair = readonly [version: Version, standard: Version];

interface PairScore {
  readonly scored?: Omit<Scored, "aligned" | "filledMap">;
  /** The version in the other's size and unit, where that differs from the version itself. */
  readonly aligned?: Pyramid;
  /** The same with its holes filled, where it has any and the other is the truth. */
  readonly filled?: Pyramid;
  readonly problem?: string;
}

/** By the name of the pair. `basis` says which pixels and options a score came from. */
const scores = signal<Readonly<Record<string, (PairScore & { readonly basis: string }) | undefined>>>({});
const nameOf = ([version, standard]: ScoredPair): string =>
  JSON.stringify([version.key, standard.key, frameIndex.value]);

export function scoreOf(pair: ScoredPair | undefined): PairScore | undefined {
  return pair && scores.value[nameOf(pair)];
}

/** Options that change nothing are dropped, and a protocol brings its choice of pixels. */
export function changeScoring(change: Scoring): void {
  const scoring = { ...selection.scoring.value, ...change };
  const isUnaligned = (scoring.alignment ?? "none") === "none";
  selection.scoring.value = scoringOf({
    ...scoring,
    ...(isUnaligned && { alignment: undefined, alignIn: undefined }),
  });
  if (change.protocol)
    selection.pixels.value = protocolOf({ protocol: change.protocol }).isMasked ? "nonOccluded" : "all";
}

/** A result and its input are known to match, so showing them waits for no analysis. */
export const showsResultAndInput = computed(() => {
  const keys = [current.value?.key, reference.value?.key];
  return keys.includes(LIVE_RESULT) && keys.includes(inputKey.value);
});

/** With no truth, what the task did says more than the difference between a result and its input. */
export const shownEffect = computed(() =>
  showsResultAndInput.value && !truth.value && !awaitsTruth.value ? resultFacts.value?.effect : undefined,
);

/** A short name for a table's column. */
export function headingOf({ key, label }: Version): string {
  return showsResultAndInput.value && key === inputKey.value ? "Input" : label;
}

/** The columns of the figures: each shown version against the truth, or else one against the other. */
export const scoredPairs = computed((): ScoredPair[] => {
  const standard = truth.value ?? reference.value;
  if (!standard || awaitsTruth.value || shownEffect.value || !isMap(standard.content)) return [];
  return [reference.value, current.value].flatMap((version): ScoredPair[] =>
    version && version !== standard && alike(version, standard) ? [[version, standard]] : [],
  );
});

/** The two shown versions, if one may have to be converted. The truth, or else the larger, stays as it is. */
export const convertedPair = computed((): ScoredPair | undefined => {
  const [a, b] = [current.value, reference.value];
  if (!a || !b || !showsMap.value || !alike(a, b)) return undefined;
  const matching = sameSize(a, b) && a.kind === b.kind && a.unit === b.unit;
  if (showsResultAndInput.value || (matching && Object.keys(selection.scoring.value).length === 0))
    return undefined;
  return a === truth.value || (b !== truth.value && a.width > b.width) ? [b, a] : [a, b];
});

const wantedPairs = computed(() => [
  ...(convertedPair.value ? [convertedPair.value] : []),
  ...(wantsScores.value && (view.panelOpen.value || truth.value) ? scoredPairs.value : []),
]);

/** Previews are not scored: they would hold up the next one, and their figures would mislead. */
function finalPixels(version: Version): Pyramid | undefined {
  return version.key === LIVE_RESULT ? fullResult.value?.output : version.pyramid;
}

function pixelsOf(pair: ScoredPair): (Pyramid | undefined)[] {
  return [...pair.map(finalPixels), loaded(keyOfRole("mask"))?.pyramid];
}

function about({ kind, unit, info }: Version): AboutMap {
  const { interpretation, reasons, placement } = info ?? input.value?.info ?? {};
  const [isDeclared, storage] = [reasons?.kind === "chosen", info ? undefined : page.value.storage];
  return {
    kind,
    unit,
    isDeclared,
    alongRay: interpretation?.alongRay,
    placement,
    storage,
    isRaw: info?.isRaw,
  };
}

function basisOf(pair: ScoredPair): string {
  const keys = pixelsOf(pair).map((pyramid) => pyramid?.key);
  return JSON.stringify([
    keys,
    pair.map(about),
    selection.scoring.value,
    knownCamera.value,
    pair[1] === truth.value,
  ]);
}

export const stalePair = computed(() =>
  wantedPairs.value.find(
    (pair) => pair.every(finalPixels) && scores.value[nameOf(pair)]?.basis !== basisOf(pair),
  ),
);

/** Of a map too large to hold, the page has only an overview; the others are thinned to match. */
function commonStep(pyramids: readonly Pyramid[]): number {
  const step = Math.max(...pyramids.map((pyramid) => pyramid.step));
  if (step === 1 || pyramids.every((pyramid) => sameSize(pyramid, pyramids[0]))) return step;
  throw new EdgewiseError(
    "Maps this large are compared here only if their sizes match. Use edgewise compare.",
  );
}

async function score(pair: ScoredPair): Promise<PairScore> {
  const [version, standard] = pair;
  const pyramids = pixelsOf(pair).filter((pyramid) => pyramid !== undefined);
  const step = commonStep(pyramids);
  if (step > 1 && typeof selection.scoring.value.crop === "object")
    throw new EdgewiseError("Maps this large cannot be cropped to a rectangle here. Use edgewise compare.");
  const [result, against, mask]: Raster[] = pyramids.map((pyramid) => pyramid.thinned(step));
  const { aligned, filledMap, ...scored } = await worker.analyse("score", {
    result: result as FloatRaster,
    resultIs: about(version),
    truth: against as FloatRaster,
    truthIs: about(standard),
    mask: standard === truth.value ? mask : undefined,
    alsoFilled: standard === truth.value && version.key !== LIVE_RESULT,
    ...selection.scoring.value,
    calibration: knownCamera.value,
  });
  const estimate = `Estimated from one pixel in ${step * step}. For exact figures, use edgewise compare.`;
  return {
    scored: step > 1 ? { ...scored, notices: [...scored.notices, estimate] } : scored,
    aligned: aligned && new Pyramid(aligned),
    filled: filledMap && new Pyramid(filledMap),
  };
}

/** Scores the shown versions in the worker, one pair at a time, whenever their pixels change. */
export function keepPairsScored(): void {
  const busy = signal(false);

  async function run(pair: ScoredPair): Promise<void> {
    busy.value = true;
    const [name, basis] = [nameOf(pair), basisOf(pair)];
    const outcome = await score(pair).catch((error) => ({ problem: messageOf(error) }));
    const kept = wantedPairs.value.map(nameOf).map((other) => [other, scores.value[other]] as const);
    scores.value = { ...Object.fromEntries(kept), [name]: { basis, ...outcome } };
    busy.value = false;
  }

  effect(() => {
    const pair = !busy.value && !loading.value && stalePair.value;
    if (pair) void untracked(() => run(pair));
  });
}
