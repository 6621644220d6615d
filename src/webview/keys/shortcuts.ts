import { computed } from "@preact/signals";
import { COLOUR_MAPS } from "../../model/colour/maps";
import { SCALES } from "../../model/colour/scale";
import { hasPoints } from "../cloud/state";
import { goToFrame, playOrPause, stepFrame } from "../display/playback";
import { moveRange, normaliseRange, setRange } from "../display/range";
import { mode, modes } from "../display/shown";
import { fit, zoomBy, zoomToActualSize } from "../stage/navigation";
import { brushedVersion, scaleBrush } from "../stage/tools";
import { changeInterpretation, flip, pickTool, show, showOverlay } from "../state/actions";
import { actionError, ask } from "../state/host";
import { linked, reportView } from "../state/link";
import { current, fileKey, loads, referenceKey, versionChoices } from "../state/versions";
import { type Overlay, helpOpen, selection, tool, view } from "../state/view";

type Action = () => unknown;

interface Shortcut {
  /** As the help shows them. */
  readonly shown: readonly string[];
  readonly help: string;
  /** By the name that `shortcutName` gives. Absent for what the picture or the listener handles itself. */
  readonly run?: Readonly<Record<string, Action>>;
}

function next<Item>(items: readonly Item[], item: Item, by = 1): Item {
  return items[(items.indexOf(item) + by + items.length) % items.length];
}

const toggleOverlay = (name: Overlay) => showOverlay(name, !view.overlays.value.includes(name));

function step(by: 1 | -1): void {
  reportView();
  void ask("step", { by });
}

/** Through the bands that are in memory, or else through the layers of the file. */
function nextChannel(by: number): void {
  const { pyramid, info } = current.value ?? {};
  if (pyramid && pyramid.channels > 1) {
    view.channel.value = next([null, ...Array(pyramid.channels).keys()], view.channel.value, by);
  } else if (info && info.channelChoices.length > 1) {
    const channel = next(info.channelChoices, info.interpretation.channel, by);
    changeInterpretation(current.value!, { channel });
  }
}

function byDigit(prefix: string, side: "current" | "reference"): Record<string, Action> {
  const choose = (index: number): void => {
    const key = versionChoices.value.at(index)?.[0];
    if (key) show(side, side === "reference" && key === referenceKey.value ? null : key);
  };
  return Object.fromEntries(
    Array.from({ length: 9 }, (_, index) => [`${prefix}${index + 1}`, () => choose(index)]),
  );
}

function putDown(): void {
  if (tool.value === "pan") view.measurement.value = null;
  tool.value = "pan";
  actionError.value = undefined;
}

const keys = (help: string, run: Record<string, Action>): Shortcut => ({
  shown: Object.keys(run).slice(0, 2),
  help,
  run,
});
const [back, forward, zoomIn] = [() => step(-1), () => step(1), () => zoomBy(Math.SQRT2)];

/** The keys, by the heading that the help gives them. Where tev has a key for something, it is the same. */
export const SHORTCUTS: Readonly<Record<string, readonly Shortcut[]>> = {
  View: [
    keys("Fit", { F: fit }),
    keys("Zoom to 100 %", { 0: zoomToActualSize }),
    keys("Zoom in, out", { "+": zoomIn, "-": () => zoomBy(Math.SQRT1_2), "=": zoomIn }),
    { shown: ["Arrows"], help: "Move the cursor, or turn in 3D" },
    keys("3D view", { V: () => hasPoints.value && (view.in3d.value = !view.in3d.value) }),
    keys("Guide image overlay", { G: () => toggleOverlay("guide") }),
    keys("Holes overlay", { H: () => toggleOverlay("holes") }),
    keys("Panel", { T: () => (view.panelOpen.value = !view.panelOpen.value) }),
    keys("Previous, next file", { W: back, S: forward, PageUp: back, PageDown: forward }),
  ],
  Colours: [
    keys("Range over all values", { N: normaliseRange }),
    keys("Reset the range", { R: () => setRange(undefined) }),
    keys("Narrow, widen the range", { E: () => moveRange(0, 0.8), "Shift+E": () => moveRange(0, 1.25) }),
    keys("Move the range down, up", { O: () => moveRange(-0.1, 0.9), "Shift+O": () => moveRange(0.1, 1.1) }),
    keys("Next colour map", { C: () => (view.colourMap.value = next(COLOUR_MAPS, view.colourMap.value)) }),
    keys("Linear, log or inverse", { L: () => (view.scale.value = next(SCALES, view.scale.value)) }),
    keys("Previous, next channel", { A: () => nextChannel(-1), D: () => nextChannel(1) }),
  ],
  Compare: [
    { shown: ["1…9"], help: "Show that version", run: byDigit("", "current") },
    { shown: ["Shift+1…9"], help: "Compare with it, or stop", run: byDigit("Shift+", "reference") },
    { shown: ["Space", "Shift"], help: "Hold to see the reference" },
    keys("Flip between the two", { X: flip }),
    keys("Next comparison mode", {
      M: () => mode.value && (selection.mode.value = next(modes.value, mode.value)),
    }),
  ],
  Tools: [
    keys("Measure a region", { Q: () => pickTool("region") }),
    keys("Plot a profile", { P: () => pickTool("line") }),
    keys("Brush, while tuning", { B: () => brushedVersion.value && pickTool("brush") }),
    keys("Smaller, larger brush", { "[": () => scaleBrush(0.8), "]": () => scaleBrush(1.25) }),
    { shown: ["Enter"], help: "Start or end a drag at the cursor" },
    { shown: ["Esc"], help: "Put the tool down, then clear", run: { Escape: putDown } },
    keys("These keys", { "?": () => (helpOpen.value = true) }),
  ],
  Sequence: [
    keys("Previous, next frame", { ",": () => stepFrame(-1), ".": () => stepFrame(1) }),
    keys("First, last frame", { Home: () => goToFrame(0), End: () => goToFrame(Infinity) }),
    keys("Play, pause", { K: playOrPause }),
  ],
};

export const ACTIONS = new Map(
  Object.values(SHORTCUTS).flatMap((group) => group.flatMap(({ run = {} }) => Object.entries(run))),
);

const hasPicture = computed(() => linked.value && loads.value[fileKey.value ?? ""] !== undefined);
/** Undefined once the picture is on screen. */
let waiting: Action[] | undefined = [];

function performWaiting(): void {
  if (!hasPicture.value) return;
  for (const action of waiting ?? []) action();
  waiting = undefined;
}

// The legend comes with the picture and takes room from it, which a zoom must know: hence the frame.
hasPicture.subscribe((has) =>
  has ? requestAnimationFrame(() => setTimeout(performWaiting)) : (waiting ??= []),
);

/** A key that is pressed while the file loads waits for the picture. A step does not, so that none is slow. */
export function perform(action: Action): void {
  if (waiting && action !== back && action !== forward) waiting.push(action);
  else action();
}
