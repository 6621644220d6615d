import { damaged } from "./problems";

/** A run takes two bytes and stands for at most 128. */
export const RUNS_RATIO = 64;

/**
 * Expands byte runs to `length` bytes. After a signed count come either bytes to copy or one to repeat:
 * PackBits repeats after a negative count, and OpenEXR after any other.
 */
export function expandByteRuns(packed: Uint8Array, length: number, dialect: "packbits" | "exr"): Uint8Array {
  const tooShort = (): Error => damaged("its run-length data ends too soon");
  if (length > packed.length * RUNS_RATIO) throw tooShort();
  const bytes = new Uint8Array(length);
  for (let from = 0, to = 0; to < length;) {
    const code = (packed[from++] << 24) >> 24;
    if (dialect === "packbits" && code === -128) continue;
    const repeats = code < 0 === (dialect === "packbits");
    const count = Math.min(length - to, code >= 0 ? code + 1 : Number(repeats) - code);
    const end = from + (repeats ? 1 : count);
    if (end > packed.length) throw tooShort();
    if (repeats) bytes.fill(packed[from], to, to + count);
    else bytes.set(packed.subarray(from, end), to);
    from = end;
    to += count;
  }
  return bytes;
}
