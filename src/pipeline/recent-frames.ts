// With neighbours, each frame of a sequence is an input of several solves in a row. It is decoded for the first.
import type { LoadedInput } from "../formats";
import type { FileInput } from "../model/job";
import type { Host } from "./ports";

/** Besides one solve's frames, for the scenes that are under way with it. */
const SPARE_FRAMES = 3;
/** 128 MB. */
const MOST_PIXELS = 2 ** 25;

/** A host lasts for one command or batch. Its frames are in the order of their last use. */
const recent = new WeakMap<object, Map<string, Promise<LoadedInput<unknown>>>>();

/** A depth frame of a solve that has `count` neighbours on each side. Its pixels must not be changed. */
export async function decodeFrame<Address, Pixels>(
  host: Host<Address, Pixels>,
  input: FileInput<Address>,
  count: number,
  signal?: AbortSignal,
): Promise<LoadedInput<Pixels>> {
  const { storage, codec } = host;
  const decode = () => codec.decode(input, "depth", signal);
  // Pixels that another thread holds are released after each solve.
  if (codec.release) return decode();
  const path = storage.pathOf(input.address);
  const key = JSON.stringify([path, input.interpretation, await storage.filesAt(input.address).stat(path)]);
  const frames = recent.get(host) ?? new Map<string, Promise<LoadedInput<unknown>>>();
  recent.set(host, frames);
  const decoding = frames.get(key) ?? decode();
  frames.delete(key);
  frames.set(key, decoding);
  try {
    const frame = (await decoding) as LoadedInput<Pixels>;
    const most = Math.min(2 * count + 1 + SPARE_FRAMES, MOST_PIXELS / (frame.file.width * frame.file.height));
    for (const oldest of frames.keys()) if (frames.size > most) frames.delete(oldest);
    return frame;
  } catch (error) {
    frames.delete(key);
    throw error;
  }
}
