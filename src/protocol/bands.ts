import { samplesLike, type Raster, type Region } from "../core/raster";
import type { CallHooks } from "./peer";
import type { Shape } from "./state";

/** One message holds up all others while it moves, and they move at some 10 MB/s. */
const BAND_SAMPLES = 1 << 20;

/** Gathers a raster that is too large for one message, in bands of whole rows. */
export async function gatherBands(
  shape: Shape,
  read: (region: Region) => Promise<Raster>,
  { onProgress }: CallHooks = {},
): Promise<Raster> {
  const { width, height, channels } = shape;
  const rows = Math.max(1, Math.floor(BAND_SAMPLES / (width * channels)));
  const band = (y: number): Promise<Raster> => read({ x: 0, y, width, height: Math.min(rows, height - y) });

  const first = await band(0);
  const data = rows >= height ? first.data : samplesLike(first.data, width * height * channels);
  if (data !== first.data) data.set(first.data);
  for (let y = rows; y < height; y += rows) {
    onProgress?.(y / height);
    data.set((await band(y)).data, y * width * channels);
  }
  return { width, height, channels, data };
}
