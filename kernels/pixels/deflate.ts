// Deflate (RFC 1951) for filtered pixels: a Huffman code for each block, and no matches but runs of one byte.

const END_OF_BLOCK = 256;
const SYMBOLS = 286;
const LONGEST_CODE = 15;
const LONGEST_RUN = 258;

/** The tree's nodes: its leaves from the lightest, each with its symbol below its weight, and then the inner ones. */
const NODES = memory.data(8 * SYMBOLS);
const PARENTS = memory.data(8 * SYMBOLS);
const SYMBOL_BITS = 9;
const COUNTS = memory.data(4 * SYMBOLS);
const LENGTHS = memory.data(SYMBOLS);
const CODES = memory.data(4 * SYMBOLS);

function countSymbol(symbol: i32): void {
  store<i32>(COUNTS + 4 * symbol, load<i32>(COUNTS + 4 * symbol) + 1);
}

/** The length of the run that repeats the byte before `at`, or 0 if it is under 8. */
function runAt(at: usize, end: usize): i32 {
  if (load<u64>(at) != load<u64>(at - 1) || at + 8 > end) return 0;
  const most = min(LONGEST_RUN, <i32>(end - at));
  let run = 8;
  while (run < most && load<u64>(at + run) == load<u64>(at + run - 1)) run += 8;
  return min(most, run + <i32>(ctz(load<u64>(at + run) ^ load<u64>(at + run - 1)) >> 3));
}

function extraBitsOf(run: i32): i32 {
  return run == LONGEST_RUN ? 0 : max(0, 29 - clz(run - 3));
}

function symbolOf(run: i32): i32 {
  return run == LONGEST_RUN ? 285 : 257 + 4 * extraBitsOf(run) + ((run - 3) >> extraBitsOf(run));
}

function weightOf(node: i32): i32 {
  return load<i32>(NODES + 4 * node) >> SYMBOL_BITS;
}

/** Huffman's lengths, with no symbol that occurs counted as rarer than `floor`. Returns the longest. */
function findLengths(floor: i32): i32 {
  let leaves = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const count = load<i32>(COUNTS + 4 * symbol);
    if (!count) continue;
    const leaf = (max(count, floor) << SYMBOL_BITS) | symbol;
    let at = NODES + 4 * leaves++;
    for (; at > NODES && load<i32>(at - 4) > leaf; at -= 4) store<i32>(at, load<i32>(at - 4));
    store<i32>(at, leaf);
  }
  // Inner nodes are made in the order of their weights too, so the lightest node leads one of the two lists.
  const root = 2 * leaves - 2;
  for (let parent = leaves, leaf = 0, inner = leaves; parent <= root; parent++) {
    let weight = 0;
    for (let side = 0; side < 2; side++) {
      const isLeaf = leaf < leaves && (inner == parent || weightOf(leaf) <= weightOf(inner));
      const child = isLeaf ? leaf++ : inner++;
      weight += weightOf(child);
      store<i32>(PARENTS + 4 * child, parent);
    }
    store<i32>(NODES + 4 * parent, weight << SYMBOL_BITS);
  }
  memory.fill(LENGTHS, 0, SYMBOLS);
  let longest = 0;
  for (let leaf = 0; leaf < leaves; leaf++) {
    let length = 0;
    for (let node = leaf; node != root; node = load<i32>(PARENTS + 4 * node)) length++;
    store<u8>(LENGTHS + (load<i32>(NODES + 4 * leaf) & ((1 << SYMBOL_BITS) - 1)), length);
    longest = max(longest, length);
  }
  return longest;
}

/** Codes are written from their highest bit. */
function reversed(code: i32, length: i32): i32 {
  let result = 0;
  for (let bit = 0; bit < length; bit++) result = (result << 1) | ((code >> bit) & 1);
  return result;
}

function findCodes(total: i32): void {
  let floor = total >> LONGEST_CODE;
  while (findLengths(floor) > LONGEST_CODE) floor = 2 * floor + 1;
  for (let length = 1, code = 0; length <= LONGEST_CODE; length++, code <<= 1)
    for (let symbol = 0; symbol < SYMBOLS; symbol++)
      if (<i32>load<u8>(LENGTHS + symbol) == length) store<i32>(CODES + 4 * symbol, reversed(code++, length));
}

/** `position` counts bits from the start of the memory. Writes up to 56, and returns the position after them. */
function put(position: u32, bits: u64, count: u32): u32 {
  const at = position >> 3;
  store<u64>(at, (<u64>load<u8>(at)) | (bits << (position & 7)));
  return position + count;
}

function codeOf(symbol: i32): u64 {
  return load<u32>(CODES + 4 * symbol);
}

function lengthOf(symbol: i32): u32 {
  return load<u8>(LENGTHS + symbol);
}

function putSymbol(position: u32, symbol: i32): u32 {
  return put(position, codeOf(symbol), lengthOf(symbol));
}

/** The code's lengths take four bits each. Two distances have a code of one bit, and only the first is used. */
function putHeader(position: u32): u32 {
  position = put(position, 0b100 | ((SYMBOLS - 257) << 3) | (1 << 8) | (15 << 13), 17);
  for (let i = 0; i < 19; i++) position = put(position, i < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOLS + 2; symbol++)
    position = put(position, reversed(symbol < SYMBOLS ? lengthOf(symbol) : 1, 4), 4);
  return position;
}

/**
 * Up to 2 MB as one block, which is not the last and ends on a whole byte. Returns its size, which is at most twice
 * the input's and 200.
 */
export function deflateBlock(from: usize, length: i32, to: usize): i32 {
  const end = from + length;
  // The first byte has none before it to repeat.
  store<u8>(from - 1, ~load<u8>(from));
  memory.fill(COUNTS, 0, 4 * SYMBOLS);
  for (let at = from; at < end;) {
    const run = inline.always(runAt(at, end));
    if (run) {
      countSymbol(symbolOf(run));
      at += run;
    } else if (at + 3 > end) countSymbol(load<u8>(at++));
    else {
      countSymbol(load<u8>(at));
      countSymbol(load<u8>(at, 1));
      countSymbol(load<u8>(at, 2));
      at += 3;
    }
  }
  countSymbol(END_OF_BLOCK);
  findCodes(length);

  store<u8>(to, 0);
  let position = putHeader((<u32>to) << 3);
  for (let at = from; at < end;) {
    const run = inline.always(runAt(at, end));
    if (run) {
      const extra = extraBitsOf(run);
      position = put(putSymbol(position, symbolOf(run)), (run - 3) & ((1 << extra) - 1), extra + 1);
      at += run;
    } else if (at + 3 > end) position = putSymbol(position, load<u8>(at++));
    else {
      const a = load<u8>(at);
      const b = load<u8>(at, 1);
      const c = load<u8>(at, 2);
      const bits = codeOf(a) | ((codeOf(b) | (codeOf(c) << lengthOf(b))) << lengthOf(a));
      position = inline.always(put(position, bits, lengthOf(a) + lengthOf(b) + lengthOf(c)));
      at += 3;
    }
  }
  // An empty stored block fills the last byte.
  const last = (put(putSymbol(position, END_OF_BLOCK), 0, 3) + 7) >> 3;
  store<u32>(last, 0xffff0000);
  return last + 4 - <u32>to;
}

const EVERY_OTHER_BYTE: u64 = u64.MAX_VALUE / 0x101;

/** zlib's checksum, carried on from `sum`, over at most 16 MB. */
export function adler32(from: usize, length: i32, sum: u32): u32 {
  let low: u64 = sum & 0xffff;
  let high: u64 = sum >> 16;
  const end = from + length;
  for (; from + 8 <= end; from += 8) {
    // Each product gathers a weighted sum of four bytes in its top 16 bits.
    const even = load<u64>(from) & EVERY_OTHER_BYTE;
    const odd = (load<u64>(from) >> 8) & EVERY_OTHER_BYTE;
    high += 8 * low + ((even * 0x0008000600040002 + odd * 0x0007000500030001) >> 48);
    low += ((even + odd) * 0x0001000100010001) >> 48;
  }
  for (; from < end; from++) high += low += load<u8>(from);
  return <u32>(((high % 65521) << 16) | (low % 65521));
}
