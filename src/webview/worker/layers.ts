import type { Raster, Region } from "../../model/raster";
import { gatherBands } from "../../protocol/bands";
import type { HostCalls } from "../../protocol/calls";
import { unpack } from "../../protocol/frames";
import type { CallHooks, Peer } from "../../protocol/peer";
import type { Layer, LayerInfo } from "../../protocol/state";

/** A map of up to this many pixels is shown whole; a larger one as an overview, with detail on demand. */
const WHOLE_PIXELS = 8_000_000;
const OVERVIEW_PIXELS = 2_000_000;
/** For the frames of a sequence that are not on show: some 200 of 640×480. */
const SPARE_BYTES = 256 * 2 ** 20;

export interface Overview {
  readonly info: LayerInfo;
  /** Pixel (x, y) of `raster` is pixel (x·step, y·step) of the layer. With 1 it is the whole layer. */
  readonly step: number;
  readonly raster: Raster;
}

interface Fetched {
  info?: Promise<LayerInfo>;
  whole?: Promise<Raster>;
  overview?: Promise<Overview>;
  /** Set for a frame's layer, which is kept for as long as there is room. */
  bytes?: number;
}

/** Fetches each layer's pixels from the host once. */
export class LayerCache {
  private readonly fetched = new Map<string, Fetched>();

  constructor(private readonly host: Pick<Peer<object, HostCalls>, "call">) {}

  describe({ id }: Layer): Promise<LayerInfo> {
    return (this.entry(id).info ??= this.host.call("describe", { layer: id }));
  }

  overview(layer: Layer): Promise<Overview> {
    const entry = this.entry(layer.id);
    if (!layer.isOfFrame) return (entry.overview ??= this.readOverview(layer));
    entry.bytes ??= 0;
    return (entry.overview ??= this.readPacked(layer).then((overview) => {
      entry.bytes = overview.raster.data.byteLength;
      return overview;
    }));
  }

  /** Not cached. Abort the request once the view has moved on. */
  region({ id }: Layer, region: Region, step: number, hooks?: CallHooks): Promise<Raster> {
    return this.host.call("pixels", { layer: id, region, step }, hooks);
  }

  whole(layer: Layer): Promise<Raster> {
    return (this.entry(layer.id).whole ??= this.describe(layer).then((info) =>
      gatherBands(info, (region) => this.region(layer, region, 1)),
    ));
  }

  /** Keeps these, and `withFrames` those of the frames that were used last. */
  keepOnly(layers: readonly Layer[], withFrames = false): void {
    let spareBytes = withFrames ? SPARE_BYTES : -1;
    for (const [id, { bytes }] of [...this.fetched].reverse()) {
      if (layers.some((layer) => layer.id === id)) continue;
      if (bytes === undefined || (spareBytes -= bytes) < 0) this.fetched.delete(id);
    }
  }

  private async readOverview(layer: Layer): Promise<Overview> {
    const info = await this.describe(layer);
    const { width, height } = info;
    if (width * height <= WHOLE_PIXELS) return { info, step: 1, raster: await this.whole(layer) };
    const step = Math.ceil(Math.sqrt((width * height) / OVERVIEW_PIXELS));
    return { info, step, raster: await this.region(layer, { x: 0, y: 0, width, height }, step) };
  }

  private async readPacked(layer: Layer): Promise<Overview> {
    const packed = await this.host.call("packedLayer", { layer: layer.id });
    const raster = await unpack(packed);
    return raster ? { info: packed.info, step: 1, raster } : this.readOverview(layer);
  }

  /** The entries stand in the order of their last use. */
  private entry(id: string): Fetched {
    const entry = this.fetched.get(id) ?? {};
    this.fetched.delete(id);
    this.fetched.set(id, entry);
    return entry;
  }
}
