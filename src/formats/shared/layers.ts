import { bitsOf, pickChannels } from "../../model/depth/channels";
import type { Metadata, SampleType } from "../../model/depth/stored";
import { crop, type Raster, type Region, sameSize } from "../../model/raster";
import type { Layer } from "../format";
import { orient, TRANSPOSED } from "./orientation";
import { checkSize, cutOff } from "./problems";
import { bytesPerSample, decodeSamples, newRaster, newSamples } from "./samples";
import type { ByteSource } from "./source";

export type LayerHeader = Omit<Layer, "read" | "streams">;

const BATCH_BYTES = 1 << 22;

/** A layer that can only be decoded whole. */
export function wholeLayer(header: LayerHeader, decode: () => Raster | Promise<Raster>): Layer {
  checkSize(header);
  return {
    ...header,
    async read(region, channels) {
      const raster = await decode();
      return pickChannels(sameSize(raster, region) ? raster : crop(raster, region), channels);
    },
  };
}

/** How an uncompressed array lies in a file. */
export interface ArrayLayout {
  readonly offset: number;
  readonly littleEndian: boolean;
  /** One channel after another, not interleaved. */
  readonly planar?: boolean;
  /** Column by column. */
  readonly transposed?: boolean;
  readonly bottomUp?: boolean;
}

interface Grid extends ArrayLayout {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly type: SampleType;
}

async function readInterleaved(source: ByteSource, grid: Grid, region: Region): Promise<Raster> {
  const { type, channels, littleEndian, bottomUp } = grid;
  const raster = newRaster(region, channels, type);
  const pixelBytes = channels * bytesPerSample(type);
  const rowBytes = grid.width * pixelBytes;
  const rowLength = region.width * channels;
  // Skipping the rest of a row is worth a read of its own only if that rest is long.
  const skipped = rowBytes - region.width * pixelBytes;
  const batch = skipped > 1 << 16 ? 1 : Math.ceil(BATCH_BYTES / rowBytes);
  const firstRow = bottomUp ? grid.height - region.y - region.height : region.y;
  for (let done = 0; done < region.height; done += batch) {
    const rows = Math.min(batch, region.height - done);
    const start = grid.offset + (firstRow + done) * rowBytes + region.x * pixelBytes;
    const bytes = await source.read(start, rows * rowBytes - skipped);
    const together = skipped === 0 && !bottomUp ? rows : 1;
    for (let row = 0; row < rows; row += together) {
      const y = bottomUp ? region.height - 1 - done - row : done + row;
      const target = raster.data.subarray(y * rowLength, (y + together) * rowLength);
      decodeSamples(bytes.subarray(row * rowBytes), type, littleEndian, target);
    }
  }
  return raster;
}

async function readGrid(
  source: ByteSource,
  grid: Grid,
  region: Region,
  picks: readonly number[],
): Promise<Raster> {
  if (!grid.planar) return pickChannels(await readInterleaved(source, grid, region), picks);
  const planeBytes = grid.width * grid.height * bytesPerSample(grid.type);
  const readPlane = (pick: number): Promise<Raster> =>
    readInterleaved(source, { ...grid, channels: 1, offset: grid.offset + pick * planeBytes }, region);
  if (picks.length === 1) return readPlane(picks[0]);

  const raster = newRaster(region, picks.length, grid.type);
  const target = bitsOf(raster.data);
  for (const [index, pick] of picks.entries()) {
    const plane = bitsOf((await readPlane(pick)).data);
    for (let from = 0, to = index; from < plane.length; from++, to += picks.length) target[to] = plane[from];
  }
  return raster;
}

/** A layer of uncompressed samples, of which only the region asked for is read. */
export function arrayLayer(source: ByteSource, header: LayerHeader, layout: ArrayLayout): Layer {
  checkSize(header);
  const { width, height } = header;
  const grid = { ...layout, width, height, channels: header.channels.length, type: header.channels[0].type };
  if (layout.offset + width * height * grid.channels * bytesPerSample(grid.type) > source.size)
    throw cutOff();
  return {
    ...header,
    streams: true,
    async read(region, picks) {
      if (!layout.transposed) return readGrid(source, grid, region, picks);
      const turned = { x: region.y, y: region.x, width: region.height, height: region.width };
      return orient(
        await readGrid(source, { ...grid, width: height, height: width }, turned, picks),
        TRANSPOSED,
      );
    },
  };
}

/** How the samples of an image lie among others. `first` and `steps` count samples from `offset`. */
interface StridedLayout {
  readonly offset: number;
  readonly littleEndian: boolean;
  readonly first: number;
  /** From one row, column and channel to the next. */
  readonly steps: readonly number[];
}

async function gather(
  source: ByteSource,
  type: SampleType,
  { offset, littleEndian, first, steps: [rowStep, columnStep, channelStep] }: StridedLayout,
  region: Region,
  picks: readonly number[],
): Promise<Raster> {
  const raster = newRaster(region, picks.length, type);
  const [target, bytes] = [bitsOf(raster.data), bytesPerSample(type)];
  const rows = { count: region.height, from: rowStep, to: region.width * picks.length };
  const columns = { count: region.width, from: columnStep, to: picks.length };
  const [outer, inner] = rowStep >= columnStep ? [rows, columns] : [columns, rows];
  const line = newSamples(type, (inner.count - 1) * inner.from + 1);
  const bits = bitsOf(line);
  for (const [channel, pick] of picks.entries()) {
    const corner = first + region.y * rowStep + region.x * columnStep + pick * channelStep;
    for (let at = 0; at < outer.count; at++) {
      const span = await source.read(offset + (corner + at * outer.from) * bytes, line.length * bytes);
      decodeSamples(span, type, littleEndian, line);
      for (let i = 0; i < inner.count; i++)
        target[channel + at * outer.to + i * inner.to] = bits[i * inner.from];
    }
  }
  return raster;
}

/** As `arrayLayer`, for samples with any steps between them, as in a slice of a tensor. */
export function stridedLayer(source: ByteSource, header: LayerHeader, layout: StridedLayout): Layer {
  const { width: w, height: h, channels } = header;
  const [c, { type }] = [channels.length, channels[0]];
  const [sizes, bytes] = [[h, w, c], bytesPerSample(type)];
  const { littleEndian, first, steps } = layout;
  const offset = layout.offset + first * bytes;
  const gapless = [
    { order: [w * c, c, 1] },
    { order: [w, 1, w * h], planar: true },
    { order: [c, h * c, 1], transposed: true },
    { order: [1, h, w * h], planar: true, transposed: true },
  ].find(({ order }) => order.every((step, axis) => sizes[axis] === 1 || step === steps[axis]));
  if (gapless) return arrayLayer(source, header, { ...gapless, offset, littleEndian });

  const span = sizes.reduce((sum, size, axis) => sum + (size - 1) * steps[axis], 1);
  if (offset + span * bytes > source.size) throw cutOff();
  return { ...header, read: (region, picks) => gather(source, type, layout, region, picks) };
}

/** The same layer with each sample turned into one of another type, where the file itself says how. */
export function convertedLayer(
  layer: Layer,
  type: SampleType,
  convert: (stored: number) => number,
  metadata: Metadata = layer.metadata,
): Layer {
  return {
    ...layer,
    metadata,
    channels: layer.channels.map(({ name }) => ({ name, type })),
    async read(region, picks) {
      const { data } = await layer.read(region, picks);
      const raster = newRaster(region, picks.length, type);
      for (let i = 0; i < data.length; i++) raster.data[i] = convert(data[i]);
      return raster;
    },
  };
}
