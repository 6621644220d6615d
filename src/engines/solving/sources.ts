import {
  crop,
  type Raster,
  type RasterSource,
  type Region,
  sameSize,
  samplesLike,
  type Size,
} from "../../core/raster";
import { PIXELS_SAMPLED, visitGrid } from "../../core/solver/statistics";

export type Input = Raster | RasterSource;

export const inMemory = (input: Input): input is Raster => "data" in input;
export const pixelsIn = ({ width, height }: Size): number => width * height;
export const wholeOf = ({ width, height }: Size): Region => ({ x: 0, y: 0, width, height });

/** All of a raster is the raster itself, so that what is cached for it is found again. */
export function readRegion(input: Input, region: Region): Promise<Raster> {
  if (!inMemory(input)) return input.read(region);
  return Promise.resolve(sameSize(input, region) ? input : crop(input, region));
}

/** Copies `part` of `from`, which lies at `place`, to where it belongs in `to`. */
export function paste(to: Raster, from: Raster, place: Region, part: Region = place): void {
  const { channels } = to;
  for (let y = part.y; y < part.y + part.height; y++) {
    const start = ((y - place.y) * from.width + part.x - place.x) * channels;
    to.data.set(from.data.subarray(start, start + part.width * channels), (y * to.width + part.x) * channels);
  }
}

export function blankLike<Like extends Raster>(like: Like, { width, height }: Size): Like {
  const { channels } = like;
  return { width, height, channels, data: samplesLike(like.data, width * height * channels) } as Like;
}

/** The pixels that a statistic of the whole picture would look at, without reading the others. */
export async function readSampledGrid(source: RasterSource): Promise<Raster> {
  const [columns, rows] = [new Set<number>(), new Set<number>()];
  visitGrid(source, PIXELS_SAMPLED, (x, y) => void (columns.add(x), rows.add(y)));
  const { width, channels } = source;
  const samples: number[] = [];
  for (const y of rows) {
    const { data } = await source.read({ x: 0, y, width, height: 1 });
    for (const x of columns) samples.push(...data.subarray(x * channels, (x + 1) * channels));
  }
  return { width: columns.size, height: rows.size, channels, data: Float64Array.from(samples) };
}
