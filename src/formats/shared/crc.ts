import zlib from "node:zlib";

let table: Int32Array | undefined;

function slowCrc32(bytes: Uint8Array): number {
  table ??= Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Node has its own only from 20.15, which is newer than the oldest VS Code that we run in. */
export const crc32: (bytes: Uint8Array) => number = zlib.crc32 ?? slowCrc32;
