// The frames of a sequence, as a page gets them.
import { type Raster, type Samples, samplesLike } from "../model/raster";
import type { Layer, LayerInfo, PageState } from "./state";

export interface FrameInfo {
  readonly index: number;
  /** In seconds since the first frame. */
  readonly time?: number;
  /** This frame's counterparts of the document's layers, under the same keys. */
  readonly layers: readonly Layer[];
  readonly camera: Pick<PageState, "calibration" | "guideIsApart">;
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
}

export async function unpack({ info, samples }: PackedLayer): Promise<Raster | undefined> {
  const { width, height, channels } = info;
  if (!samples || !("deflated" in samples)) return samples && { width, height, channels, data: samples };
  const stream = new Response(samples.deflated).body!.pipeThrough(new DecompressionStream("deflate-raw"));
  const data = samplesLike(samples.like, width * height * channels);
  new Uint8Array(data.buffer).set(new Uint8Array(await new Response(stream).arrayBuffer()));
  return { width, height, channels, data };
}
