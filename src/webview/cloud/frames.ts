// The frames that the 3D view draws beside the one on screen, and the camera and pose of each.
import { computed, effect, signal, untracked } from "@preact/signals";
import { between, type Transform } from "../../model/camera/transform";
import { messageOf } from "../../model/errors";
import type { Size } from "../../model/raster";
import type { LayerPlace } from "../../protocol/frames";
import { LIVE_RESULT } from "../../protocol/state";
import { shown } from "../display/shown";
import { openedSize } from "../state/camera";
import { camera, frameIndex, hostCalls, layers, sequence } from "../state/host";
import { stable } from "../state/signals";
import { input, inputKey, keyOfRole, openedKey, readLayer, type Version } from "../state/versions";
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

type Placeable = Size & { id: string };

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
  const sized = (key: string | undefined, size?: Size): Placeable | undefined => {
    const id = layers.value.find((layer) => layer.key === key)?.id;
    return id === undefined || !size ? undefined : { id, width: size.width, height: size.height };
  };
  const wanted = versions.flatMap((version) => {
    const { key } = version;
    const layer = key === LIVE_RESULT ? sized(inputKey.value, input.value) : sized(key, version);
    return layer ? { key, layer, keyInOthers: key === LIVE_RESULT ? savedResult.value?.key : key } : [];
  });
  const origin = sized(openedKey.value, openedSize.value) ?? wanted.at(0)?.layer;
  // The page has the opened file's camera already, and with none there is no second one either.
  const isKnown = !camera.value || wanted.every(({ layer }) => layer.id === origin?.id);
  if (!origin || (indices.length === 0 && isKnown)) return undefined;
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
  { layer, keyInOthers }: Request["wanted"][number],
  signal: AbortSignal,
): Promise<Company> {
  const place = (layers: Placeable[]) => hostCalls.call("placeLayers", { layers }, { signal });
  const [base, own] = await place([origin, layer]);
  const home = base.pose;
  if (!home || !own.pose)
    return { own, others: [], problems: indices.length > 0 ? [own.problem ?? base.problem!] : [] };

  const read = [];
  const problems = new Set<string>();
  for (const index of keyInOthers === undefined ? [] : indices) {
    const { layers } = await hostCalls.call("frame", { index }, { signal });
    const ofFrame = layers.filter(({ id }) => id !== layer.id);
    const [map, picture] = await Promise.all(
      [keyInOthers, guide].map(async (key) => {
        const found = ofFrame.find((one) => one.key === key);
        return found && readLayer(found);
      }),
    );
    if (map?.problem) problems.add(map.problem);
    if (map?.version?.content === "depth")
      read.push({ id: map.id, index, version: map.version, guide: picture?.version });
  }
  const places =
    read.length > 0
      ? await place(read.map(({ id, version: { width, height } }) => ({ id, width, height })))
      : [];
  const others = read.flatMap((map, at) => {
    const { pose, problem } = places[at];
    if (problem) problems.add(problem);
    return pose ? { ...map, ...places[at], transform: between(pose, home) } : [];
  });
  return { own: { ...own, transform: between(own.pose, home) }, others, problems: [...problems] };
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
