// Messages to a page are slow, so a frame crosses deflated. Node deflates on its own threads.
import { promisify } from "node:util";
import { deflateRaw } from "node:zlib";
import { samplesLike } from "../../model/raster";
import type { PackedLayer } from "../../protocol/frames";
import type { PixelSource } from "./source";

const MOST_SAMPLES = 3_000_000;
/** A piece from the middle tells whether deflating is worth its time. For a network's floats it is not. */
const [TRIAL_BYTES, WORTHWHILE] = [16_384, 0.7];

const deflate = (bytes: Uint8Array) => promisify(deflateRaw)(bytes, { level: 1, chunkSize: 1 << 18 });

export const pack = (source: PixelSource): Promise<PackedLayer> => source.whileHeld(() => packHeld(source));

async function packHeld(source: PixelSource): Promise<PackedLayer> {
  const { info } = await source.decode();
  const { width, height, channels } = info;
  if (width * height * channels > MOST_SAMPLES) return { info };
  const { data } = await source.whole();
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const trial = bytes.subarray(bytes.length >> 1).subarray(0, TRIAL_BYTES);
  if ((await deflate(trial)).length > WORTHWHILE * trial.length) return { info, samples: data };
  // A Buffer would arrive as JSON.
  return { info, samples: { deflated: new Uint8Array(await deflate(bytes)), like: samplesLike(data, 0) } };
}
