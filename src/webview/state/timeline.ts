// Which frame of a sequence is on screen. A frame is read whole before it is shown, so no two are ever mixed.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { clamp } from "../../model/numbers";
import type { FrameInfo } from "../../protocol/frames";
import { actionError, ask, documentState, frameIndex, otherFrame, sequence } from "./host";
import { sameJson, stable } from "./signals";
import { type Loads, fileKey, followRereading, loaded, loads, readLayer, wantedKeys } from "./versions";
import { playing, selection, strokeInProgress, tool } from "./view";

/** How many frames are read ahead, and how many pixels these may have. */
const [MOST_AHEAD, PIXELS_AHEAD] = [4, 8_000_000];

interface ReadFrame {
  readonly frame: FrameInfo;
  readonly loads: Loads;
}

/** The frame that the user has asked for. Until it is read, `frameIndex` is another. */
export const wantedFrame = computed(() => {
  const { own = 0, count = 1 } = sequence.value ?? {};
  return clamp(Math.round(selection.frame.value ?? own), 0, count - 1);
});

/** The frames that are being read ahead while the sequence plays. */
let ahead = new Map<number, Promise<ReadFrame | undefined>>();
/** What the host has said of each frame since the sequence began to play. At rest it is asked anew. */
const described = new Map<number, FrameInfo>();
/** What the opened file's frame had on show. */
let ownLoads: Loads = {};

async function read(index: number): Promise<ReadFrame | undefined> {
  const keys = wantedKeys.value;
  const frame = described.get(index) ?? (await ask("frame", { index }));
  if (!frame) return undefined;
  if (playing.value) described.set(index, frame);
  const wanted = frame.layers.filter(({ key }) => keys.includes(key));
  const entries = await Promise.all(
    wanted.map(async (layer) => [layer.key, await readLayer(layer)] as const),
  );
  return { frame, loads: Object.fromEntries(entries) };
}

/** While the sequence plays, all at once. At rest one by one, and only until the user asks for another frame. */
async function readAhead(from: number, direction: number): Promise<void> {
  const { count } = sequence.value!;
  const pixels = Object.values(loads.value).reduce(
    (sum, load) => sum + (load?.version ? load.version.width * load.version.height : 0),
    1,
  );
  const length = clamp(Math.floor(PIXELS_AHEAD / pixels), 1, Math.min(MOST_AHEAD, count - 1));
  const indices = Array.from({ length }, (_, step) => (from + direction * (step + 1) + count) % count);
  if (playing.value) ahead = new Map(indices.map((index) => [index, ahead.get(index) ?? read(index)]));
  else for (const index of indices) if (wantedFrame.value === from) await read(index);
}

function show(other: ReadFrame | undefined): void {
  batch(() => {
    const [before, version] = [otherFrame.value, loaded(fileKey.value)];
    if (!before) ownLoads = loads.value;
    otherFrame.value = other?.frame;
    loads.value = other?.loads ?? ownLoads;
    if (before && before.index === other?.frame.index) followRereading(version, loaded(fileKey.value));
    if (other && tool.value === "brush") tool.value = "pan";
    // A frame that plays is gone too soon for its own message to be read.
    const problem = Object.values(other?.loads ?? {}).find((load) => load?.problem)?.problem;
    if (problem && playing.value) actionError.value = problem;
  });
}

/** Goes back at once to the opened file, which is the frame that the document's work is on. */
export function showOwnFrame(): void {
  batch(() => {
    playing.value = false;
    selection.frame.value = null;
    show(undefined);
  });
}

function forget(): void {
  ahead.clear();
  described.clear();
}

export function keepFrameShown(): void {
  playing.subscribe(forget);
  /** Null stands for the document as it is, with its work, which does not flash up while the sequence plays. */
  const request = stable(() => {
    const isOwn = !playing.value && wantedFrame.value === sequence.value?.own;
    if (!sequence.value || isOwn) return null;
    return { index: wantedFrame.value, basis: [sequence.value.revision, documentState.value.layers] };
  });
  const served = signal<typeof request.value>(null);
  const busy = signal(false);

  // One frame at a time, and then the latest that was asked for. Those in between are never read.
  async function serve(wanted: NonNullable<typeof request.value>): Promise<void> {
    const [index, before] = [wantedFrame.value, frameIndex.value];
    if (!sameJson(wanted.basis, served.value?.basis)) forget();
    busy.value = true;
    const other = await (ahead.get(index) ?? read(index));
    batch(() => {
      busy.value = false;
      if (!request.value) return;
      if (!other) return showOwnFrame();
      // The user has paused, or stepped back, and wants the frame that is on screen.
      if (index !== before && wantedFrame.value === before) return;
      show(other);
      served.value = wanted;
    });
    if (sequence.value && (playing.value || index !== before))
      await readAhead(index, playing.value ? 1 : Math.sign(index - before));
  }

  effect(() => {
    const [wanted, shown] = [request.value, otherFrame.value ? served.value : null];
    if (strokeInProgress.value || sameJson(wanted, shown)) return;
    if (!wanted) untracked(() => show(undefined));
    else if (!busy.value) void untracked(() => serve(wanted));
  });
  effect(() => void (sequence.value && ask("frameShown", { index: frameIndex.value })));
}
