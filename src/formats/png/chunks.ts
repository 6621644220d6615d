import { crc32 } from "../shared/crc";
import { cutOff, damaged, unsupported } from "../shared/problems";
import { bufferOf } from "../shared/source";

export const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";
const CRITICAL = ["IHDR", "PLTE", "IDAT", "IEND"];

export interface Chunk {
  readonly type: string;
  readonly data: Buffer;
}

export function readChunks(file: Uint8Array): Chunk[] {
  const bytes = bufferOf(file);
  const chunks: Chunk[] = [];
  for (let at = PNG_SIGNATURE.length; ;) {
    if (at + 12 > bytes.length) throw cutOff();
    const end = at + 8 + bytes.readUInt32BE(at);
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (!/^[a-z]{4}$/i.test(type)) throw damaged("a chunk has no valid name");
    if (end + 4 > bytes.length) throw cutOff();
    if (type === "IEND") return chunks;

    const isCritical = type[0] <= "Z";
    const isIntact = crc32(bytes.subarray(at + 4, end)) === bytes.readUInt32BE(end);
    if (isCritical && !isIntact) throw damaged(`the checksum of its ${type} chunk is wrong`);
    if (isCritical && !CRITICAL.includes(type))
      throw unsupported(`the PNG chunk ${type}`, "Save a standard PNG.");
    if (isIntact) chunks.push({ type, data: bytes.subarray(at + 8, end) });
    at = end + 4;
  }
}

export function writeChunk(type: string, data: Uint8Array): Uint8Array {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4, "latin1");
  chunk.set(data, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), data.length + 8);
  return chunk;
}
