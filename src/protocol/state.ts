import type { Scoring } from "../evaluation/protocol";
import type { Camera } from "../model/camera/camera";
import type { EncodingName } from "../model/depth/encodings";
import type { Interpretation } from "../model/depth/interpretation";
import type { Unit } from "../model/depth/units";
import type { Hint, Meaning } from "../model/depth/meaning";
import type { Placement } from "../model/depth/placement";
import type { IntegerStorage } from "../model/depth/quantise";
import type { PreparedJob } from "../model/job";
import type { Raster, Size } from "../model/raster";
import type { EngineChoice } from "../model/solve-request";
import type { Content } from "../model/task-declaration";

export const ROLES = [
  "file",
  "truth",
  "result",
  "git",
  "version",
  "guide",
  "right",
  "confidence",
  "mask",
  "input",
] as const;
export type Role = (typeof ROLES)[number];

/** A file that the page can ask for. Nothing is decoded or sent until it does. */
export interface Layer {
  /** Changes whenever the pixels do (a new file on disk, another interpretation), so it is safe to cache by. */
  readonly id: string;
  /** Stays the same across such changes, so it is what a selection should remember. */
  readonly key: string;
  readonly label: string;
  readonly role: Role;
  /** It is of a frame that the timeline has asked for, and none of the document's own. */
  readonly isOfFrame?: boolean;
}

export interface Statistics {
  readonly min: number;
  readonly max: number;
  /** The range that leaves out outliers. */
  readonly low: number;
  readonly high: number;
  /** How many pixels have no value. */
  readonly missing: number;
}

export interface Shape extends Size {
  readonly channels: number;
}

export interface LayerInfo extends Shape {
  readonly content: Content;
  /** Such as "PFM, float32". */
  readonly format: string;
  /** The interpretation in force, detected or chosen. */
  readonly interpretation: Interpretation;
  /** The part of it that was chosen, which is what `setInterpretation` replaces. */
  readonly chosen: Interpretation;
  readonly reasons?: Meaning["reasons"];
  /** The encodings and channels that this file could be read with. */
  readonly encodings: readonly { readonly name: EncodingName; readonly label: string }[];
  readonly channelChoices: readonly string[];
  readonly unit?: Unit;
  /** A benchmark's encoding holds for it. */
  readonly isRaw?: boolean;
  readonly placement?: Placement;
  readonly hints: readonly Hint[];
  /** The share of the pixels, from 0 to 1, that are missing because they are a renderer's sky. */
  readonly skyShare?: number;
  /** Over the whole map; absent for a picture, and where no pixel has a value. */
  readonly statistics?: Statistics;
}

/** A job as a page solves it. */
export interface PageJob extends PreparedJob<Layer> {
  readonly engine: EngineChoice;
  /** Why its inputs could not be prepared. Such a job is not to be solved. */
  readonly problem?: string;
}

/** Stands for the live result of the job, wherever a layer's key is expected. */
export const LIVE_RESULT = "live";

/** Two layers by key, in the order "before, after". */
export interface Pair {
  readonly a: string;
  readonly b: string;
  /** How the Accuracy section is to score them. */
  readonly scoring?: Scoring;
}

/** Zoom, colour map and the like, as JSON. The host passes it between pages and never looks inside. */
export type View = Readonly<Record<string, unknown>>;

/** All that an editor shows. The host sends it whole after every change. */
export interface PageState {
  /** The opened file comes first, then its companions and the versions added for comparison. */
  readonly layers: readonly Layer[];
  /** Of the opened file as it is shown. */
  readonly calibration?: Camera;
  /** The guide has another camera than that, so the two do not line up. */
  readonly guideIsApart?: boolean;
  /** The task being tuned, if any. */
  readonly job?: PageJob;
  /** What preparing the job's inputs gave rise to. */
  readonly inputNotices?: readonly string[];
  /** The job moves its depth into the guide's camera first, or has failed to. */
  readonly registers?: boolean;
  /** The tasks that can start from this file. */
  readonly tasks: readonly string[];
  /** The guide, of the job or else beside the file, is much larger than the map, so Upsample is offered. */
  readonly guideIsLarger?: boolean;
  /** The result and the recipe on disk were written from exactly this job, and are unchanged since. */
  readonly saved?: boolean;
  readonly canUndo?: boolean;
  readonly canRedo?: boolean;
  /** The name that Save gives the result. */
  readonly outputName?: string;
  /** Set if Save rounds the result to integers. */
  readonly storage?: IntegerStorage;
  readonly engine: EngineChoice;
  /** Set if the opened file is frame `own` of a sequence. The revision changes when its frames are to be read anew. */
  readonly sequence?: Readonly<{ count: number; own: number; time?: number; revision: number }>;
  /** Set while this page is one side of a diff. Both sides get the same range. */
  readonly diff?: { readonly low: number; readonly high: number };
}

export function shapeOf({ width, height, channels }: Raster): Shape {
  return { width, height, channels };
}
