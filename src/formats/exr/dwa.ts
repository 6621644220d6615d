// DWA is lossy for colour channels only. Depth, alpha and the rest are kept exactly, and are read here.
import { inflateExactly } from "../shared/inflate";
import { unsupported } from "../shared/problems";
import { expandByteRuns } from "../shared/runs";
import { byChannel, chunkBytes, chunkCursor, type Decoder, type Plane } from "./chunk";
import type { Cursor } from "./cursor";
import { type Channel, PIXEL_TYPES } from "./header";

const SCHEME = { deflate: 0, runs: 2 };
const CURE = "Save it with ZIP or PIZ compression.";

/** Each chunk lists the endings of channel names that get a scheme other than deflate. */
function readSchemes(cursor: Cursor, channels: readonly Channel[]): number[] {
  const rules = chunkCursor(cursor.bytes(cursor.uint16() - 2));
  const schemes = channels.map(() => SCHEME.deflate);
  while (!rules.done) {
    const [ending, bits, pixelType] = [rules.text(), rules.uint8(), PIXEL_TYPES[rules.uint8()]];
    channels.forEach(({ name, type }, i) => {
      const own = name.slice(name.lastIndexOf(".") + 1);
      if (type === pixelType && (bits & 1 ? own.toLowerCase() : own) === ending) schemes[i] = (bits >> 2) & 3;
    });
  }
  return schemes;
}

/** Runs are made of all the first bytes of a channel's samples, then all the second ones. */
function joinBytes({ bytes: split, rowStep }: Plane, count: number, sampleBytes: number): Plane {
  const bytes = new Uint8Array(count * sampleBytes);
  for (let byte = 0; byte < sampleBytes; byte++)
    for (let i = 0; i < count; i++) bytes[i * sampleBytes + byte] = split[byte * count + i];
  return { bytes, rowStep };
}

export const decodeDwa: Decoder = (packed, shape) => {
  const cursor = chunkCursor(packed);
  const [version, , deflatedSize, acSize, dcSize, runsSize, runsLength] = Array.from(
    { length: 11 },
    cursor.uint64,
  );
  if (version !== 2) throw unsupported(`DWA compression of version ${version}`, CURE);
  const schemes = readSchemes(cursor, shape.channels);
  const [deflated, , runs] = [deflatedSize, acSize + dcSize, runsSize].map((size) => cursor.bytes(size));
  return (index) => {
    const [channel, scheme] = [shape.channels[index], schemes[index]];
    const group = { ...shape, channels: shape.channels.filter((_, i) => schemes[i] === scheme) };
    const planeIn = (bytes: Uint8Array): Plane => byChannel(bytes, group)(group.channels.indexOf(channel));
    if (scheme === SCHEME.deflate) return planeIn(inflateExactly(deflated, chunkBytes(group)));
    if (scheme !== SCHEME.runs)
      throw unsupported(`lossy DWAA or DWAB compression, which the channel ${channel.name} has`, CURE);
    const split = expandByteRuns(inflateExactly(runs, runsLength), chunkBytes(group), "exr");
    return joinBytes(planeIn(split), shape.width * shape.height, channel.bytes);
  };
};
