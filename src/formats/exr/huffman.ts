import { badChunk, chunkCursor } from "./chunk";

const LONGEST_CODE = 58;
const SHORT_GAP = 59;
const LONG_GAP = 63;
const QUICK_BITS = 12;
const LAST_SYMBOL = 0x10000;

/** Reads from the high bit down. Past the end it gives zeros, so callers check `position`. */
class Bits {
  position = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  peek(count: number): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const window = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    return (window >>> (24 - count - (position & 7))) & ((1 << count) - 1);
  }

  take(count: number): number {
    const value = this.peek(count);
    this.position += count;
    return value;
  }
}

/** For each length of code, the symbols that have it, in rising order. */
function readSymbols(bits: Bits, first: number, last: number): number[][] {
  const symbols = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  for (let symbol = first; symbol <= last;) {
    const length = bits.take(6);
    if (length === LONG_GAP) symbol += bits.take(8) + LONG_GAP - SHORT_GAP + 2;
    else if (length >= SHORT_GAP) symbol += length - SHORT_GAP + 2;
    else symbols[length].push(symbol++);
  }
  return symbols;
}

/** The codes are canonical, with the longest ones lowest. */
function firstCodes(symbols: number[][]): number[] {
  const first = symbols.map(() => 0);
  for (let length = LONGEST_CODE; length > 1; length--)
    first[length - 1] = Math.floor((first[length] + symbols[length].length) / 2);
  return first;
}

/** By the next few bits: the symbol times 16 plus the length of its code, or 0 for a longer code. */
function quickTable(symbols: number[][], first: number[]): Int32Array {
  const table = new Int32Array(1 << QUICK_BITS);
  for (let length = 1; length <= QUICK_BITS; length++) {
    const span = 1 << (QUICK_BITS - length);
    symbols[length].forEach((symbol, i) => {
      const start = (first[length] + i) * span;
      table.fill(symbol * 16 + length, start, start + span);
    });
  }
  return table;
}

/** OpenEXR's Huffman code of 16-bit words, in which the last symbol means "repeat the word before". */
export function decodeHuffman(packed: Uint8Array, count: number): Uint16Array {
  const [firstSymbol, repeat, , bitCount] = Array.from({ length: 5 }, chunkCursor(packed).int32);
  if (firstSymbol < 0 || repeat > LAST_SYMBOL) throw badChunk();
  const bits = new Bits(packed.subarray(20));
  const symbols = readSymbols(bits, firstSymbol, repeat);
  bits.position = Math.ceil(bits.position / 8) * 8;
  const end = bits.position + bitCount;
  if (end > (packed.length - 20) * 8) throw badChunk();
  const first = firstCodes(symbols);
  const quick = quickTable(symbols, first);

  const takeLongCode = (): number => {
    for (let length = QUICK_BITS + 1, code = bits.take(QUICK_BITS); length <= LONGEST_CODE; length++) {
      code = code * 2 + bits.take(1);
      const rank = code - first[length];
      if (rank >= 0 && rank < symbols[length].length) return symbols[length][rank];
    }
    throw badChunk();
  };
  const words = new Uint16Array(count);
  let done = 0;
  while (done < count && bits.position < end) {
    const entry = quick[bits.peek(QUICK_BITS)];
    bits.position += entry & 15;
    const symbol = entry ? entry >> 4 : takeLongCode();
    if (symbol !== repeat) words[done++] = symbol;
    else if (done > 0) words.fill(words[done - 1], done, (done += bits.take(8)));
    else throw badChunk();
  }
  if (done !== count || bits.position !== end) throw badChunk();
  return words;
}
