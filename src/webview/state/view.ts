// What the user has chosen in the page. None of it changes a file.
import { signal } from "@preact/signals";
import * as v from "valibot";
import { scoringSchema } from "../../evaluation/protocol";
import { FRONT_VIEW } from "../cloud/orbit";
import { COLOUR_MAPS } from "../../model/colour/maps";
import { SCALES } from "../../model/colour/scale";
import { USUAL_FIELD_OF_VIEW } from "../../model/camera/camera";
import { typedIntrinsicsSchema } from "../../model/camera/typed";
import type { Point } from "../../model/numbers";
import type { Size } from "../../model/raster";
import type { Stroke } from "../../model/solve-request";
import { FITTED } from "../stage/viewport";
import { signalsOf } from "./signals";

const MODES = ["wipe", "side", "flip", "signed", "absolute", "bad", "change"] as const;
export type Mode = (typeof MODES)[number];

/** In the order of drawing. */
export const OVERLAYS = ["guide", "relief", "edges", "confidence", "holes"] as const;
export type Overlay = (typeof OVERLAYS)[number];

/** What a colour range is a range of. Each keeps its own. */
const QUANTITIES = ["values", "length", "signed", "absolute", "change"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** At which a sequence can play, in frames a second. */
export const RATES = [60, 30, 15, 5, 2] as const;

export const REACHES = [0, 1, 2, 5, 10] as const;

const finite = v.pipe(v.number(), v.finite());
const point = v.object({ x: finite, y: finite });
const choice = <const Name extends string>(names: readonly Name[]) => v.fallback(v.picklist(names), names[0]);

// Both come back from storage, perhaps written by another release: what does not fit takes its default.

/** How a map is looked at. It carries over to the next file, and to the other side of a diff. */
const viewSchema = v.object({
  viewport: v.fallback(v.object({ ...point.entries, zoom: finite }), FITTED),
  colourMap: choice(COLOUR_MAPS),
  scale: choice(SCALES),
  ranges: v.fallback(
    v.record(
      v.picklist(QUANTITIES),
      v.optional(v.object({ low: finite, high: finite, unit: v.optional(v.string()) })),
    ),
    {},
  ),
  /** One channel of several, or null for all of them together. */
  channel: v.fallback(v.nullable(finite), null),
  overlays: v.fallback(v.array(v.picklist(OVERLAYS)), []),
  opacities: v.fallback(v.record(v.picklist(OVERLAYS), finite), {}),
  measurement: v.fallback(
    v.nullable(v.object({ shape: v.picklist(["region", "line"]), from: point, to: point })),
    null,
  ),
  in3d: v.fallback(v.boolean(), false),
  orbit: v.fallback(v.object({ yaw: finite, pitch: finite, zoom: finite, ...point.entries }), FRONT_VIEW),
  projection: v.fallback(v.nullable(v.picklist(["camera", "height"])), null),
  fieldOfView: v.fallback(finite, USUAL_FIELD_OF_VIEW),
  intrinsics: v.fallback(v.nullable(typedIntrinsicsSchema), null),
  pointColours: choice(["guide", "values", "frames"]),
  /** How many frames on each side join the points, or null for the whole sequence. */
  framesAround: v.fallback(v.nullable(v.picklist(REACHES)), 0),
  panelOpen: v.fallback(v.boolean(), false),
  rate: v.fallback(v.picklist(RATES), 30),
});

/** Which versions are shown, by their keys, and how they are compared. It stays with one editor. */
const selectionSchema = v.object({
  current: v.fallback(v.nullable(v.string()), null),
  reference: v.fallback(v.nullable(v.string()), null),
  /** The index of a frame of the sequence, or null for the opened file's. */
  frame: v.fallback(v.nullable(finite), null),
  mode: choice(MODES),
  wipe: v.fallback(finite, 0.5),
  threshold: v.fallback(finite, 1),
  scoring: v.fallback(scoringSchema, {}),
  pixels: choice(["all", "nonOccluded"]),
});

export type View = Readonly<v.InferOutput<typeof viewSchema>>;
export type Selection = Readonly<v.InferOutput<typeof selectionSchema>>;
export type Measurement = NonNullable<View["measurement"]>;

export function viewFrom(stored?: object): View {
  return v.parse(viewSchema, { ...stored });
}

export function selectionFrom(stored?: object): Selection {
  return v.parse(selectionSchema, { ...stored });
}

export const view = signalsOf(viewFrom());
export const selection = signalsOf(selectionFrom());

// The rest lasts only as long as the page.

export type Tool = "pan" | "region" | "line" | "brush";
export const tool = signal<Tool>("pan");
/** The radius is in screen pixels. */
export const brush = signalsOf<Omit<Stroke, "points">>({ mark: "wrong", radius: 16 });
export const strokeInProgress = signal<Stroke>();
/** In shares of the picture. */
export const cursor = signal<Point>();
export const cursorByKeys = signal(false);
/** The reference is shown instead: by a switch, or while a key is held. */
export const flipped = signal(false);
export const peeking = signal(false);
/** In CSS pixels. */
export const stageSize = signal<Size>({ width: 1, height: 1 });
export const playing = signal(false);
/** The frame that the stage last drew in full. */
export const drawnFrame = signal<number>();
export const helpOpen = signal(false);
/** The key of the file that the panel describes, where that is not the one shown. */
export const inspected = signal<string>();

export type SectionName = "brush" | "tune" | "figures" | "measure" | "cloud" | "overlays" | "file" | "export";
/** A new object each time that a section of the panel should come into view. */
export const revealed = signal<{ readonly section: SectionName }>();

export function reveal(section: SectionName): void {
  view.panelOpen.value = true;
  revealed.value = { section };
}
