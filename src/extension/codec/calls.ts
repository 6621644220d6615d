import type { Camera } from "../../model/camera/camera";
import type { Registration } from "../../model/camera/rig";
import type { Interpretation } from "../../model/depth/interpretation";
import type { IntegerStorage } from "../../model/depth/quantise";
import type { Change } from "../../evaluation/change";
import type { Scoring } from "../../evaluation/protocol";
import type { FileStamp, FolderEntry } from "../../model/files";
import type { DepthKind, Raster, Region, Size } from "../../model/raster";
import type { Content } from "../../model/task-declaration";
import type { EncodeOptions, Origin } from "../../formats";
import type { CameraScene } from "../../pipeline/cameras";
import type { FigureRequest } from "../../pipeline/evaluate/figure";
import type { Frame, Outcome } from "../../pipeline/evaluate/frame";
import type { MapCloudOptions, MergeOptions } from "../../pipeline/geometry/clouds";
import type { Target } from "../../pipeline/geometry/register";
import type { ReadAs, MapAt } from "../../pipeline/ports";
import type { Message } from "../../protocol/peer";
import type { LayerInfo } from "../../protocol/state";

export interface FileToDecode {
  /** The whole path, since folders can tell the encoding. */
  readonly name: string;
  /** The bytes, or the path of a local file, which the thread then reads itself. */
  readonly data: Uint8Array | string;
  /** Detected, if absent. */
  readonly content?: ReadAs;
  readonly interpretation: Interpretation;
}

/** Takes the held pixels `from` to the guide's camera. `map` is the held depth that decides where each goes. */
export interface Move {
  readonly from: string;
  readonly map: MapAt<string>;
  readonly registration: Registration;
}

export interface Decoded {
  readonly info: LayerInfo;
  readonly origin: Origin;
}

/** Names a file system by any URI on it. */
export interface Near {
  readonly near: string;
}

interface Place extends Near {
  readonly path: string;
}

export interface Encoded {
  readonly bytes: Uint8Array;
  readonly notices: readonly string[];
}

/** What the worker thread asks back, where only it can tell which files are needed. */
export interface FileCalls {
  data(params: Place): FileToDecode["data"];
  list(params: Place): readonly FolderEntry[];
  stat(params: Place): FileStamp | undefined;
  read(params: Place): Uint8Array;
  /** As `resolveInput`. */
  resolve(params: Place & { content: Content; chosen?: Interpretation }): Interpretation | undefined;
}

/** A map to read, and the name whose format the new one takes. */
type Remake = Place & { readonly interpretation?: Interpretation; readonly name: string };

/** Each gives a file's bytes. */
export interface GeometryCalls {
  register(params: Remake & Target): Encoded;
  convert(params: Remake & CameraScene & { to: DepthKind }): Encoded;
  merge(
    params: Near &
      Pick<MergeOptions, "voxel" | "interpretation" | "intrinsics"> & { maps: readonly string[] },
  ): Encoded;
  /** The file is held as it was `read`, and as it is `shown`. A `result` takes the place of those pixels. */
  points(
    params: Place &
      Omit<MapCloudOptions, "picture"> & { read: string; shown: string; result?: Raster; guide?: string },
  ): Encoded;
}

/** What the extension host asks of its worker thread, which holds all decoded pixels. */
export interface CodecCalls extends GeometryCalls {
  /** Holds the pixels under `id` until they are released. */
  decode(params: FileToDecode & { id: string }): Decoded;
  move(params: Move & { id: string }): Decoded;
  pictureSize(params: Pick<FileToDecode, "name" | "data">): Size;
  release(params: { id: string }): void;
  pixels(params: { id: string; region: Region; step: number }): Raster;
  checkOutputName(params: { name: string }): void;
  /** The three maps are held, and come by their ids. */
  score(params: { input: MapAt<string>; result: string; truth: MapAt<string>; calibration?: Camera }): Change;
  scoreFrame(params: Near & { frame: Frame; scoring: Scoring }): Outcome[];
  /** In the format of `name`. */
  drawFigure(params: Near & { request: FigureRequest; name: string }): Encoded;
  sampleFiles(params: null): Record<string, Uint8Array>;
  resultExtension(params: { like: Origin; content: Content }): string;
  /** How a result under this name is rounded. The held map `id` stands in for its values. */
  integerStorage(params: EncodeOptions & { name: string; id: string }): IntegerStorage | undefined;
  /** Takes a raster, or the id of one that is held. */
  encode(params: EncodeOptions & { name: string; raster: Raster | string }): Encoded;
}

function buffersIn(value: unknown, depth: number): ArrayBuffer[] {
  // A view of part of a buffer may be Node's shared pool, which must stay.
  if (ArrayBuffer.isView(value))
    return value.byteLength === value.buffer.byteLength ? [value.buffer as ArrayBuffer] : [];
  if (depth === 0 || typeof value !== "object" || value === null) return [];
  return Object.values(value).flatMap((inner) => buffersIn(inner, depth - 1));
}

/** Pixels and bytes move between the threads without a copy, so the sender gives them up. */
export function transferablesOf(message: Message): ArrayBuffer[] {
  return buffersIn(message, 3);
}
