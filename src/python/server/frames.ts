// A frame is the length of a JSON header in four bytes, the header, and then the buffers that it lists.
// edgewise/_frames.py is the other end.
import { Socket } from "node:net";
import { deserialize, serialize } from "node:v8";
import { bufferOf } from "../../formats/shared/source";
import { samplesIn, typeOf } from "../../formats/shared/samples";
import type { SampleType } from "../../model/depth/stored";
import type { Samples } from "../../model/raster";

export const PROTOCOL = 1;

interface Header {
  readonly buffers: readonly (readonly [type: SampleType, bytes: number])[];
  /** JSON, in which `{ $buffer }` and `{ $number }` stand for what JSON lacks. */
  readonly body: string;
}

/** To Python, an image's origin is a string that it only keeps and hands back. */
const OPAQUE = "origin";

export function encodeFrame(message: object): Uint8Array[] {
  const arrays: Samples[] = [];
  const body = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    // A Buffer has been through its toJSON by now.
    const held = this[key];
    if (ArrayBuffer.isView(held)) return { $buffer: arrays.push(held as Samples) - 1 };
    if (key === OPAQUE) return serialize(value).toString("base64");
    return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
  const buffers = arrays.map((array) => [typeOf(array), array.byteLength]);
  const [header, length] = [Buffer.from(JSON.stringify({ buffers, body })), Buffer.alloc(4)];
  length.writeUInt32LE(header.length);
  return [Buffer.concat([length, header]), ...arrays.map(bufferOf)];
}

function decodeBody(body: string, arrays: readonly Samples[]): unknown {
  return JSON.parse(body, (key, value: unknown): unknown => {
    if (key === OPAQUE) return deserialize(Buffer.from(String(value), "base64"));
    const { $buffer, $number } = (value ?? {}) as { $buffer?: number; $number?: string };
    return $buffer !== undefined ? arrays[$buffer] : $number !== undefined ? Number($number) : value;
  });
}

/** Fresh memory costs more than the pipe does, so the buffers of a frame up to this size serve the next one too. */
const KEPT_BYTES = 1 << 26;

/** Yields the bytes that are to be filled next. */
function* partsOfFrames(onMessage: (message: unknown) => void): Generator<Uint8Array, never> {
  let kept: Samples[] = [];
  for (const length = Buffer.alloc(4); ;) {
    yield length;
    const header = Buffer.alloc(length.readUInt32LE());
    yield header;
    const { buffers, body } = JSON.parse(header.toString()) as Header;
    const arrays = buffers.map(([type, bytes], index) =>
      samplesIn(type, kept[index]?.byteLength === bytes ? kept[index].buffer : new ArrayBuffer(bytes)),
    );
    kept = buffers.reduce((sum, [, bytes]) => sum + bytes, 0) <= KEPT_BYTES ? [...arrays] : [];
    yield* arrays.map(bufferOf);
    // Emptied, since a waiting generator keeps its variables alive.
    onMessage(decodeBody(body, arrays.splice(0)));
  }
}

/** Reads standard input until it ends, straight into each message's arrays. They hold until the next message. */
export function readFrames(onMessage: (message: unknown) => void): Promise<unknown> {
  const parts = partsOfFrames(onMessage);
  let rest = parts.next().value;
  const callback = (count: number): boolean => {
    rest = rest.subarray(count);
    while (rest.length === 0) rest = parts.next().value;
    return true;
  };
  // Node's class for a pipe is Socket. `process.stdin` would allocate every chunk.
  const options = { fd: 0, writable: false, onread: { buffer: () => rest, callback } };
  return new Promise((ended) => new Socket(options).on("close", ended).on("error", ended).resume());
}
