// The frames that the 3D view draws beside the one on screen, and the camera and pose of each.
import { computed, effect, signal, untracked } from "@preact/signals";
import { between, type Transform } from "../../model/camera/transform";
import { messageOf } from "../../model/errors";
import type { LayerPlace } from "../../protocol/frames";
import { type Layer, LIVE_RESULT } from "../../protocol/state";
import { shown } from "../display/shown";
import { frameIndex, hostCalls, layers, sequence } from "../state/host";
import { stable } from "../state/signals";
import { inputKey, keyOfRole, openedKey, readLayer, type Version } from "../state/versions";
import { playing, view } from "../state/view";
import { framesAround } from "./framing";

/** A map of another frame. */
export interface PosedMap extends LayerPlace {
  readonly index: number;
  readonly version: Version;
  readonly guide?: Version;
  /** From its camera to that of the frame on screen. */
  readonly transform: Transform;
}

/** What goes with one version on screen. */
export interface Company {
  readonly own: LayerPlace & { readonly transform?: Transform };
  readonly others: readonly PosedMap[];
  /** Why frames are left out. Each names its file. */
  readonly problems: readonly string[];
}

/** The page holds each frame whole, so large maps allow few. */
const [MOST_FRAMES, MOST_PIXELS] = [32, 24_000_000];

/** No other frame has a live result, so the one that was saved last stands in. */
export const savedResult = computed(() => layers.value.findLast(({ role }) => role === "result"));

const request = stable(() => {
  if (!view.in3d.value || playing.value) return undefined;
  const versions = shown.value.map(({ version }) => version).filter(({ content }) => content === "depth");
  const pixels = versions.reduce((sum, { width, height }) => sum + width * height, 1);
  const most = Math.min(MOST_FRAMES, Math.floor(MOST_PIXELS / pixels));
  const { count = 1, revision } = sequence.value ?? {};
  const indices = framesAround(frameIndex.value, count, view.framesAround.value ?? count, most);
  const idOf = (key?: string): string | undefined => layers.value.find((layer) => layer.key === key)?.id;
  const wanted = versions.map(({ key }) => {
    const isLive = key === LIVE_RESULT;
    return { key, id: idOf(isLive ? inputKey.value : key), others: isLive ? savedResult.value?.key : key };
  });
  const origin = idOf(openedKey.value);
  // The page has the opened file's camera already.
  if (!origin || (indices.length === 0 && wanted.every(({ id }) => id === origin))) return undefined;
  const guide = view.pointColours.value === "guide" ? keyOfRole("guide") : undefined;
  return { origin, wanted, indices, guide, revision };
});
type Request = NonNullable<typeof request.value>;

const gathered = signal<{ readonly request: Request; readonly byKey: ReadonlyMap<string, Company> }>();
export const isGathering = computed(() => request.value && request.value !== gathered.value?.request);
export const wantedFrameCount = computed(() => 1 + (request.value?.indices.length ?? 0));

export function companyOf(key: string): Company | undefined {
  return request.value && !isGathering.value ? gathered.value?.byKey.get(key) : undefined;
}

async function gather(
  { origin, indices, guide }: Request,
  { id = origin, others: key }: Request["wanted"][number],
  signal: AbortSignal,
): Promise<Company> {
  const frames = [];
  for (const index of key === undefined ? [] : indices) {
    const all = (await hostCalls.call("frame", { index }, { signal })).layers;
    const [map, picture] = [key, guide].map((one) => all.find((layer) => layer.key === one && layer.id !== id));
    if (map) frames.push({ index, map, picture });
  }
  const ids = [origin, id, ...frames.map(({ map }) => map.id)];
  const [base, own, ...places] = await hostCalls.call("placeLayers", { layers: ids }, { signal });
  if (!base.pose || !own.pose)
    return { own, others: [], problems: indices.length > 0 ? [base.problem ?? own.problem!] : [] };

  const [others, problems] = [[] as PosedMap[], new Set<string>()];
  const read = (layer?: Layer) => layer && readLayer(layer);
  for (const [at, { index, map, picture }] of frames.entries()) {
    signal.throwIfAborted();
    const place = places[at];
    const [depth, colours] = await Promise.all(place.pose ? [read(map), read(picture)] : []);
    const problem = place.problem ?? depth?.problem;
    if (problem) problems.add(problem);
    else if (place.pose && depth?.version?.content === "depth") {
      const transform = between(place.pose, base.pose);
      others.push({ ...place, index, version: depth.version, guide: colours?.version, transform });
    }
  }
  return { own: { ...own, transform: between(own.pose, base.pose) }, others, problems: [...problems] };
}

export function keepFramesGathered(): void {
  async function serve(wanted: Request, signal: AbortSignal): Promise<void> {
    const byKey = new Map<string, Company>();
    for (const one of wanted.wanted) {
      const failed = (error: unknown): Company => ({ own: {}, others: [], problems: [messageOf(error)] });
      byKey.set(one.key, await gather(wanted, one, signal).catch(failed));
    }
    if (!signal.aborted) gathered.value = { request: wanted, byKey };
  }
  effect(() => {
    const [wanted, controller] = [request.value, new AbortController()];
    if (wanted) void untracked(() => serve(wanted, controller.signal));
    else gathered.value = undefined;
    return () => controller.abort();
  });
}
