import { constants, inflateRawSync, inflateSync } from "node:zlib";
import { checkBytes, cutOff, damaged } from "./problems";

/** Deflate cannot expand its input by more than this. */
export const DEFLATE_RATIO = 1032;

/** Inflates a stream, and stops as soon as it passes `limit` bytes. */
export function inflateAtMost(bytes: Uint8Array, limit: number, { raw = false } = {}): Uint8Array {
  checkBytes(limit + 1);
  const maxOutputLength = Math.max(1, limit);
  // With one chunk that holds it all, zlib does not copy the output to join it.
  const chunkSize = Math.max(constants.Z_MIN_CHUNK, Math.min(limit + 1, bytes.length * DEFLATE_RATIO));
  try {
    return (raw ? inflateRawSync : inflateSync)(bytes, { maxOutputLength, chunkSize });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE")
      throw damaged("its compressed data expands past the size in its header");
    throw code === "Z_BUF_ERROR" ? cutOff() : damaged("its compressed data is not valid");
  }
}

export function inflateExactly(bytes: Uint8Array, length: number, options?: { raw: boolean }): Uint8Array {
  if (length > bytes.length * DEFLATE_RATIO) throw cutOff();
  const inflated = inflateAtMost(bytes, length, options);
  if (inflated.length !== length) throw cutOff();
  return inflated;
}
