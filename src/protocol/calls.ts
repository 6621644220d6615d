import type { TypedIntrinsics } from "../model/camera/typed";
import type { Georeferencing } from "../model/depth/stored";
import type { Interpretation } from "../model/depth/interpretation";
import type { Job, Tuning } from "../model/job";
import type { Raster, Region } from "../model/raster";
import type { EngineChoice, EngineStatus, SolveResult } from "../model/solve-request";
import type { FrameCalls } from "./frames";
import type { Layer, PageJob, LayerInfo, PageState, Pair, Shape, View } from "./state";

export type SolvedPart = "output" | "confidence";

/** A result without its pixels, which follow in bands. */
export interface Solved extends Omit<SolveResult, SolvedPart> {
  readonly shapes: { readonly output: Shape; readonly confidence?: Shape };
}

/** A page solves for the host on the GPU, and the host for a page on the CPU. */
export interface ResultCalls<Asked> {
  /** Solves in full, unless that result is at hand already, and holds it for `solvedRows`. */
  solve(params: { job: Asked }): Solved;
  /** The result last asked for, a band at a time. */
  solvedRows(params: { part: SolvedPart; region: Region }): Raster;
}

/** The document's job as a page has tuned it. The host takes only the tuning, and fills in the rest itself. */
export type TunedJob = Job<Pick<Layer, "id">>;

/** What a page asks of the host. guard.ts checks every one. */
export interface HostCalls extends ResultCalls<TunedJob>, FrameCalls {
  /** The page listens now. `view` is handed on from the previous file or the other side of a diff. */
  ready(params: null): { readonly view?: View };
  /** Whether, under `auto`, the job is worth starting a GPU for. */
  paysForGpu(params: { job: TunedJob }): boolean;
  /** Decodes the layer. Rejects with the message to show if the file cannot be read. */
  describe(params: { layer: string }): LayerInfo;
  /** Every `step`-th pixel of a region, starting at its top left corner. */
  pixels(params: { layer: string; region: Region; step: number }): Raster;
  /** Replaces the choices for a layer's file, or for its folder. */
  setInterpretation(params: {
    layer: string;
    interpretation: Interpretation;
    scope: "file" | "folder";
  }): void;
  /** Finds or asks for the inputs, and makes the task the document's job. Nothing is written. */
  startTask(params: { task: string }): void;
  /** Asks the user for another file, or none, for an input of the job. */
  chooseInput(params: { input: string }): void;
  /** Takes the job's depth to be in the guide's camera already. One undo step. */
  skipRegistration(params: null): void;
  /** One undo step, named by `label`. */
  tune(params: { tuning: Tuning; label: string }): void;
  /** Asks the user for a file, an earlier result or a commit, and adds it to the layers. */
  addLayer(params: { role: "version" | "truth" | "guide" | "mask" }): { readonly key?: string };
  /** Opens the next or previous file of the folder, with the view last reported. */
  step(params: { by: 1 | -1 }): void;
  viewChanged(params: { view: View }): void;
  /** Asks where to put the bytes, and writes them. */
  export(params: { format: "png"; bytes: Uint8Array }): void;
  /** Asks where to put a layer's points, and writes them as `edgewise convert` would. */
  exportPoints(params: {
    layer: string;
    /** The live result, which takes the place of the layer's values. */
    result?: Raster;
    guide?: string;
    fieldOfView?: number;
    intrinsics?: TypedIntrinsics;
  }): void;
  georeferencing(params: { layer: string }): { readonly tags?: Georeferencing };
  /** Runs VS Code's own command on this document. */
  command(params: { name: "save" | "saveAs" | "undo" | "redo" | "revert" | "chooseEngine" }): void;
  /** Writes to the output channel. */
  log(params: { level: "info" | "error"; message: string }): void;
}

/** What the host asks of any page that has a solver. */
export interface SolvingCalls extends ResultCalls<PageJob> {
  /** The engine that takes large jobs under this choice. */
  engine(params: { choice: EngineChoice }): EngineStatus["engine"];
  /** Times both engines, and gives a report in Markdown. */
  benchmark(params: null): string;
}

/** What the host asks of an editor's page. */
export interface ViewerCalls {
  setState(params: PageState): void;
  /** The other side of the diff has moved. Do not report it back. */
  setView(params: { view: View }): void;
  /** Show these two with a wipe. Their layers are in the state already. */
  compare(params: Pair): void;
  /** A palette command that the page carries out, or "rest" when its tab is hidden and "wake" when it is back. */
  perform(params: { action: "exportPng" | "exportPly" | "help" | "rest" | "wake" | "showOwnFrame" }): void;
}

export type PageCalls = SolvingCalls & ViewerCalls;
