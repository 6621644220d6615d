import * as v from "valibot";
import type { Placement } from "./depth/placement";
import type { Camera } from "./camera/camera";
import type { Transform } from "./camera/transform";
import type { Effect } from "./effect";
import type { DepthKind, FloatRaster, Raster, RasterSource } from "./raster";
import type { ParameterValues, Preset } from "./task-declaration";

export const ENGINE_CHOICES = ["auto", "gpu", "cpu"] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

/** What made a map, which decides how it errs. `lidar` stands for any sparse, exact points. */
export const SOURCES = ["matcher", "camera", "lidar", "network"] as const;
export type Source = (typeof SOURCES)[number];

export interface SourceChoice {
  readonly name: Source;
  /** A short phrase, such as "chosen" or "only 5 % of its pixels have a value". */
  readonly reason: string;
}

/** A brush stroke, in pixels of the task's first input. Later strokes cover earlier ones. */
export interface Stroke {
  readonly mark: "wrong" | "trusted" | "erase";
  readonly radius: number;
  readonly points: readonly (readonly [x: number, y: number])[];
}

const finite = v.pipe(v.number(), v.minValue(-1e9), v.maxValue(1e9));

export const strokeSchema = v.strictObject({
  mark: v.picklist(["wrong", "trusted", "erase"]),
  radius: v.pipe(v.number(), v.gtValue(0), v.maxValue(65_535)),
  points: v.pipe(v.array(v.strictTuple([finite, finite])), v.minLength(1)),
});

/** Frames before and after a map in its sequence. They are of its kind, unit and size. Survives JSON. */
export interface Neighbours {
  /** Of all of them. Frames with no poses need none. */
  readonly camera?: Camera;
  /** The depth states no unit. The transforms are then in metres, and the unit is guessed from the values. */
  readonly lacksUnit?: boolean;
  readonly frames: readonly {
    /** The name of its map among the request's inputs, which no task declares. */
    readonly input: string;
    /** From the map's camera to this frame's: in the depth's unit, or for a disparity in the baseline's. */
    readonly transform?: Transform;
  }[];
}

export interface SolveRequest {
  readonly task: string;
  /** By input name. Never changed. Pass the same objects again, and work on them is reused. */
  readonly inputs: Readonly<Record<string, Raster | RasterSource | undefined>>;
  /** By input name: where each lies, as far as its file says. */
  readonly placements?: Readonly<Record<string, Placement | undefined>>;
  readonly preset?: Preset;
  readonly parameters?: ParameterValues;
  /** Absent if unknown; the task then judges from the map which way is far. */
  readonly kind?: DepthKind;
  /** The values are known to be disparities in pixels, so they scale when the map is resized. */
  readonly inPixels?: boolean;
  readonly strokes?: readonly Stroke[];
  readonly neighbours?: Neighbours;
  /** Also return the confidence map that the task used. */
  readonly wantConfidence?: boolean;
  /** Also measure what a depth task did to its map. A preview is not measured. */
  readonly wantEffect?: boolean;
  /** Solve a preview of at most this many pixels. Its values are in the units of the full result. */
  readonly previewPixels?: number;
}

export interface SolveHooks {
  /** Aborting rejects the solve with a CancelledError. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

export interface EngineStatus {
  readonly engine: "gpu" | "cpu";
  /** The GPU adapter's name; null on the CPU. */
  readonly adapter: string | null;
}

export interface SolveResult extends EngineStatus {
  readonly output: Raster;
  readonly confidence?: FloatRaster;
  readonly iterations: number;
  /** From decoded inputs to the finished result in memory. */
  readonly solveMs: number;
  /** The numeric parameters in force, with those that the task derived from the input. */
  readonly derived: Readonly<Record<string, number>>;
  /** What the task took to have made its map. Absent where the task or the preset does not ask. */
  readonly source?: SourceChoice;
  readonly effect?: Effect;
  /** What the user should know, such as a lost GPU or a resampled guide. */
  readonly notices: readonly string[];
}

/** Runs tasks on the engine chosen for it, one at a time, in the order asked. */
export interface TaskRunner {
  readonly status: EngineStatus;
  solve(request: SolveRequest, hooks?: SolveHooks): Promise<SolveResult>;
  /** Closes the GPU once the solves asked for so far have ended. A later solve opens it again. */
  release(): Promise<void>;
  dispose(): Promise<void>;
}
