import { damaged, unsupported } from "../shared/problems";

const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];
/** A 12-bit code stands for fewer bytes than the table has entries. */
export const LZW_RATIO = (TABLE_SIZE * 8) / 12;

/** Expands up to `length` bytes. An entry of the table is a stretch of the output so far. */
export function expandLzw(packed: Uint8Array, length: number): Uint8Array {
  if (packed[0] === 0 && packed[1] & 1) throw unsupported("the LZW of before TIFF 5", "Save it again.");
  const bytes = new Uint8Array(length);
  // Entry n starts where the code before it did, and ends one byte into the next.
  const starts = new Uint32Array(TABLE_SIZE + 1);
  let [free, width, held, heldBits, from, to] = [FIRST_FREE, 9, 0, 0, 0, 0];
  while (to < length) {
    for (; heldBits < width && from < packed.length; heldBits += 8) held = (held << 8) | packed[from++];
    if (heldBits < width) break;
    heldBits -= width;
    const code = (held >>> heldBits) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      free = FIRST_FREE;
      width = 9;
      continue;
    }
    if (code >= free) throw damaged("its compressed data is not valid");
    if (free <= TABLE_SIZE) starts[free++] = to;
    if (code < CLEAR) bytes[to++] = code;
    else
      for (let at = starts[code], last = starts[code + 1]; at <= last && to < length;)
        bytes[to++] = bytes[at++];
    if (free === 1 << width && width < 12) width++;
  }
  return bytes.subarray(0, to);
}
