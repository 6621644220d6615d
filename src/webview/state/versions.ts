// The versions that can be shown, which of them are, and the reading of their files.
import { computed, effect, signal } from "@preact/signals";
import type { Unit } from "../../model/depth/units";
import { CancelledError, messageOf } from "../../model/errors";
import { isMap } from "../../model/job";
import type { DepthKind, Region, Size } from "../../model/raster";
import type { Content } from "../../model/task-declaration";
import { LIVE_RESULT, type Layer, type LayerInfo, type Role } from "../../protocol/state";
import { Pyramid } from "../pixels/pyramid";
import { documentState, hidden, job, layerCache, layers, task } from "./host";
import { sameJson, stable } from "./signals";
import { fullResult, preview, solving } from "./solving";
import { inspected, playing, selection, view } from "./view";

/** A layer's pixels or the live result, ready to show. A preview's pixels are fewer than its size says. */
export interface Version extends Size {
  readonly key: string;
  readonly label: string;
  readonly content: Content;
  readonly pyramid: Pyramid;
  readonly kind?: DepthKind;
  readonly unit?: Unit;
  /** Absent for the live result. */
  readonly info?: LayerInfo;
}

/** What came of reading a layer. It stays on show while a newer one loads. */
interface Load {
  readonly id: string;
  readonly version?: Version;
  readonly problem?: string;
}

/** By layer key. */
export type Loads = Readonly<Record<string, Load | undefined>>;
export const loads = signal<Loads>({});

export function loaded(key: string | undefined): Version | undefined {
  return key === undefined ? undefined : loads.value[key]?.version;
}

/** The job's input of that name, or else the companion with that role. */
export function keyOfRole(role: Role): string | undefined {
  return (job.value?.inputs[role] ?? layers.value.findLast((layer) => layer.role === role))?.key;
}

/** Everything that can be shown, the live result first. */
export const versionChoices = stable((): readonly (readonly [key: string, label: string])[] => [
  ...(job.value ? [[LIVE_RESULT, "Result"] as const] : []),
  ...layers.value.map(({ key, label }) => [key, label] as const),
]);
const ifAny = (wanted: string | null): string | undefined =>
  versionChoices.value.find(([key]) => key === wanted)?.[0];

export const openedKey = computed(() => layers.value.at(0)?.key);
/** Of the layer that the job makes a new version of. */
export const inputKey = computed(() => task.value && job.value?.inputs[task.value.inputs[0].name]?.key);
export const currentKey = computed(() => ifAny(selection.current.value) ?? openedKey.value);
export const referenceKey = computed(() =>
  selection.reference.value === currentKey.value ? undefined : ifAny(selection.reference.value),
);
/** The file behind the current version: itself, or the input of the result. */
export const fileKey = computed(() => (currentKey.value === LIVE_RESULT ? inputKey.value : currentKey.value));

export const input = computed(() => loaded(inputKey.value));

const liveResult = computed((): Version | undefined => {
  const solved = preview.value ?? fullResult.value;
  if (!solved || !input.value || !task.value) return undefined;
  const { width, height } = fullResult.value?.output ?? input.value;
  const [content, kind, { unit }] = [task.value.output, solved.job.kind ?? input.value.kind, input.value];
  return { key: LIVE_RESULT, label: "Result", content, pyramid: solved.output, width, height, kind, unit };
});

const versionOf = (key?: string): Version | undefined =>
  key === LIVE_RESULT ? liveResult.value : loaded(key);

/** Until the first result of a job has come, its input stands in. */
export const current = computed(() => versionOf(currentKey.value) ?? loaded(fileKey.value));
export const reference = computed(() => {
  const version = versionOf(referenceKey.value);
  return version === current.value ? undefined : version;
});
export const showsMap = computed(() => current.value !== undefined && isMap(current.value.content));

/** Fetching and scoring the truth before the first result would take cores and messages from that. */
const awaitsResult = computed(() => solving.value && !fullResult.value && currentKey.value === LIVE_RESULT);

/** The ground truth, if the current version can be scored against it. */
export const truth = computed(() => {
  const version = loaded(keyOfRole("truth"));
  return version && showsMap.value && alike(version, current.value!) ? version : undefined;
});

/** The sky is no hole, and of a live result nothing counts as missing. */
export function missingShare({ info, width, height }: Version): number {
  return (info?.statistics?.missing ?? 0) / (width * height) - (info?.skyShare ?? 0);
}

/** Mostly holes, as a lidar scan is. */
export function isSparse(version: Version): boolean {
  return missingShare(version) > 0.6;
}

/** Whether the values of the two can be subtracted. */
export function alike(a: Version, b: Version): boolean {
  const sameSort = isMap(a.content) ? isMap(b.content) : a.content === b.content;
  return sameSort && (a.content === "picture" || a.pyramid.channels === b.pyramid.channels);
}

/** Figures cannot be read while a sequence plays, so it is scored only for the picture that needs that. */
export const wantsScores = computed(() =>
  playing.value
    ? selection.mode.value === "change" && referenceKey.value !== undefined
    : !awaitsResult.value && (view.panelOpen.value || referenceKey.value !== undefined),
);

/** Pixels travel slowly from a remote host, so a companion is fetched only once something shows it. */
export const wantedKeys = computed(() => {
  const [overlays, scoring] = [view.overlays.value, wantsScores.value];
  return [
    currentKey.value,
    referenceKey.value,
    inputKey.value,
    inspected.value,
    job.value?.inputs.depth?.key,
    (view.in3d.value || overlays.includes("guide") || overlays.includes("edges")) && keyOfRole("guide"),
    overlays.includes("confidence") && keyOfRole("confidence"),
    scoring && keyOfRole("truth"),
    scoring && keyOfRole("mask"),
  ];
});
export const wantedLayers = stable(() => layers.value.filter(({ key }) => wantedKeys.value.includes(key)));

export const loading = computed(() => wantedLayers.value.some(({ key, id }) => loads.value[key]?.id !== id));

export const awaitsTruth = computed(
  () => keyOfRole("truth") !== undefined && !truth.value && (awaitsResult.value || loading.value),
);

async function readVersion(layer: Layer): Promise<Version> {
  const { info, step, raster } = await layerCache.overview(layer);
  const { width, height, content, interpretation } = info;
  const { kind, unit = info.unit } = interpretation;
  const read = (region: Region, spacing: number) => layerCache.region(layer, region, spacing);
  const pyramid = new Pyramid(raster, step > 1 ? { width, height, step, read } : undefined);
  const { key, label } = layer;
  return { key, label, content, pyramid, width, height, kind, unit, info };
}

/** Undefined if the host no longer has the layer. */
export function readLayer(layer: Layer): Promise<Load | undefined> {
  const { id, label } = layer;
  // A frame's input, truth and result may all have one name.
  const labelled = (message: string): string =>
    message.replace(/^[^:]+(?=: )/, (name) => (label.endsWith(name) ? label : name));
  return readVersion(layer).then(
    (version) => ({ id, version }),
    (error) => (error instanceof CancelledError ? undefined : { id, problem: labelled(messageOf(error)) }),
  );
}

/** What decides the size of a file's numbers. */
function numbersOf({ unit, info }: Version): unknown {
  const { encoding, scale, offset, channel } = info?.interpretation ?? {};
  return [unit, encoding, scale, offset, channel];
}

/** For the shown file, when it has been read again. A range that was set for other numbers means nothing. */
export function followRereading(before?: Version, after?: Version): void {
  if (before && after && !sameJson(numbersOf(before), numbersOf(after))) view.ranges.value = {};
}

/** Reads each layer that is wanted, and again whenever its file or its interpretation changes. */
export function keepLayersLoaded(): void {
  const underWay = new Set<string>();

  async function load(layer: Layer): Promise<void> {
    const { id, key } = layer;
    underWay.add(id);
    const outcome = await readLayer(layer);
    underWay.delete(id);
    if (!outcome || !layers.value.some((other) => other.id === id)) return;
    if (key === fileKey.value) followRereading(loaded(key), outcome.version);
    const kept = layers.value.map((other) => [other.key, loads.value[other.key]] as const);
    loads.value = { ...Object.fromEntries(kept), [key]: outcome };
  }

  effect(() => {
    const own = documentState.value;
    layerCache.keepOnly(
      [...layers.value, ...own.layers, ...Object.values(own.job?.inputs ?? {})],
      !hidden.value,
    );
  });
  // A label can change without the pixels, as when a second file of the same name is added.
  effect(() => {
    for (const { key, label } of layers.value) {
      const load = loads.value[key];
      if (load?.version && load.version.label !== label)
        loads.value = { ...loads.value, [key]: { ...load, version: { ...load.version, label } } };
    }
  });
  effect(() => {
    for (const layer of wantedLayers.value) {
      if (loads.peek()[layer.key]?.id !== layer.id && !underWay.has(layer.id)) void load(layer);
    }
  });
}
