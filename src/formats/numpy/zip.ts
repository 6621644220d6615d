import { constants, inflateRawSync } from "node:zlib";
import { crc32 } from "../shared/crc";
import { DEFLATE_RATIO, inflateExactly } from "../shared/inflate";
import { cutOff, damaged, unsupported } from "../shared/problems";
import { bufferOf, type ByteSource, checkedSource, readUpTo } from "../shared/source";

const SIGNATURE = { entry: "PK\x01\x02", end: "PK\x05\x06", end64: "PK\x06\x06", locator64: "PK\x06\x07" };
const [END_BYTES, LOCATOR_BYTES, ENTRY_BYTES, LOCAL_BYTES] = [22, 20, 46, 30];
const IN_ZIP64_FIELD = 0xffffffff;
const METHOD = { stored: 0, deflate: 8 };
/** Enough compressed bytes for an NPY header, and too few to expand to much. */
const PEEK_BYTES = 1024;
/** A larger stored entry is read where it lies, without its checksum. */
const LOAD_UP_TO = 1 << 28;

export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly encrypted: boolean;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const readUInt64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
const hasAt = (bytes: Buffer, at: number, signature: string): boolean =>
  at >= 0 && bytes.toString("latin1", at, at + 4) === signature;

async function readDirectory(source: ByteSource): Promise<Buffer> {
  const tail = bufferOf(await readUpTo(source, Math.max(0, source.size - 0x10100), 0x10100));
  const end = tail.lastIndexOf(SIGNATURE.end, undefined, "latin1");
  if (end < 0 || end + END_BYTES > tail.length) throw cutOff();
  if (!hasAt(tail, end - LOCATOR_BYTES, SIGNATURE.locator64))
    return bufferOf(await source.read(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12)));
  const end64 = bufferOf(await source.read(readUInt64(tail, end - LOCATOR_BYTES + 8), 56));
  if (!hasAt(end64, 0, SIGNATURE.end64)) throw damaged("its ZIP64 directory is missing");
  return bufferOf(await source.read(readUInt64(end64, 48), readUInt64(end64, 40)));
}

/** Replaces those of `values` that did not fit 32 bits by their ZIP64 fields. */
function widen(values: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return values.map((value) => {
    if (value !== IN_ZIP64_FIELD) return value;
    at += 8;
    if (at + 4 > extra.length) throw damaged("a ZIP64 field is missing");
    return readUInt64(extra, at - 4);
  });
}

export async function listZip(source: ByteSource): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  for (let rest = await readDirectory(source); rest.length > 0;) {
    if (rest.length < ENTRY_BYTES || !hasAt(rest, 0, SIGNATURE.entry))
      throw damaged("its ZIP directory is not valid");
    const nameEnd = ENTRY_BYTES + rest.readUInt16LE(28);
    const extraEnd = nameEnd + rest.readUInt16LE(30);
    const [size, packedSize, offset] = widen(
      [24, 20, 42].map((at) => rest.readUInt32LE(at)),
      rest.subarray(nameEnd, extraEnd),
    );
    const name = rest.toString("utf8", ENTRY_BYTES, nameEnd);
    const [encrypted, method, crc] = [(rest[8] & 1) === 1, rest.readUInt16LE(10), rest.readUInt32LE(16)];
    entries.push({ name, method, encrypted, crc, size, packedSize, offset });
    rest = rest.subarray(extraEnd + rest.readUInt16LE(32));
  }
  return entries;
}

function peekDeflated(packed: Uint8Array): Uint8Array {
  try {
    const bytes = inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
    return new Uint8Array(bytes.subarray(0, PEEK_BYTES));
  } catch {
    throw damaged("its compressed data is not valid");
  }
}

/** The content of an entry. Only its first bytes are unpacked until more are asked for. */
export async function openZipEntry(source: ByteSource, entry: ZipEntry): Promise<ByteSource> {
  const { method, size, packedSize } = entry;
  if (entry.encrypted || !Object.values(METHOD).includes(method)) {
    const feature = entry.encrypted ? "encrypted archives" : `ZIP compression ${method}`;
    throw unsupported(feature, "Save it with numpy.savez_compressed.");
  }
  const local = bufferOf(await source.read(entry.offset, LOCAL_BYTES));
  const start = entry.offset + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);
  const isStored = method === METHOD.stored;
  if (start + packedSize > source.size || size > packedSize * (isStored ? 1 : DEFLATE_RATIO)) throw cutOff();
  if (isStored && size > LOAD_UP_TO)
    return checkedSource({ size, read: (offset, length) => source.read(start + offset, length) });

  const load = async (): Promise<Uint8Array> => {
    const packed = await source.read(start, packedSize);
    const bytes = isStored ? packed : inflateExactly(packed, size, { raw: true });
    if (crc32(bytes) !== entry.crc) throw damaged(`the checksum of ${entry.name} is wrong`);
    return bytes;
  };
  const first = await source.read(start, Math.min(packedSize, PEEK_BYTES));
  const head = isStored ? first : peekDeflated(first);
  let whole: Promise<Uint8Array> | undefined;
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const end = offset + length;
    // A read that reaches the end goes through the checksum, however small the entry.
    return (end <= head.length && end < size ? head : await (whole ??= load())).subarray(offset, end);
  };
  return checkedSource({ size, read });
}
