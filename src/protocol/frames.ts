// The frames of a sequence, as a page gets them.
import type { Transform } from "../model/camera/transform";
import { type Raster, type Samples, samplesLike, type Size } from "../model/raster";
import type { Layer, LayerInfo, PageState } from "./state";

export type CameraState = Pick<PageState, "calibration" | "guideIsApart">;

export interface FrameInfo {
  readonly index: number;
  /** In seconds since the first frame. */
  readonly time?: number;
  /** This frame's counterparts of the document's layers, under the same keys. */
  readonly layers: readonly Layer[];
  readonly camera: CameraState;
}

/** A layer's own camera. It has a pose, or else the reason why not, which names the file at fault. */
export interface LayerPlace extends CameraState {
  readonly pose?: Transform;
  readonly problem?: string;
}

/** A raster's bytes after raw deflate. A sensor's depth has few distinct values, and shrinks to a fifth. */
export interface Deflated {
  readonly deflated: Uint8Array<ArrayBuffer>;
  /** Empty, and of the samples' type. */
  readonly like: Samples;
}

/** A layer in one message. One that is too large for that comes without its samples. */
export interface PackedLayer {
  readonly info: LayerInfo;
  readonly samples?: Samples | Deflated;
}

export interface FrameCalls {
  /** Names the frame's files as they are on disk now. One that is missing fails when it is read. */
  frame(params: { index: number }): FrameInfo;
  /** Commands act on this frame from now on. */
  frameShown(params: { index: number }): void;
  packedLayer(params: { layer: string }): PackedLayer;
  /** From the camera files as they are now, and for these sizes. */
  placeLayers(params: { layers: (Size & { id: string })[] }): LayerPlace[];
}

export async function unpack({ info, samples }: PackedLayer): Promise<Raster | undefined> {
  const { width, height, channels } = info;
  if (!samples || !("deflated" in samples)) return samples && { width, height, channels, data: samples };
  const stream = new Response(samples.deflated).body!.pipeThrough(new DecompressionStream("deflate-raw"));
  const data = samplesLike(samples.like, width * height * channels);
  new Uint8Array(data.buffer).set(new Uint8Array(await new Response(stream).arrayBuffer()));
  return { width, height, channels, data };
}
