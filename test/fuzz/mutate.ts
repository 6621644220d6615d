import { crc32 } from "../../src/formats/shared/crc";

/** Gives whole numbers below its argument, by xorshift. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

const NUMBERS = [
  0,
  1,
  2,
  8,
  127,
  128,
  255,
  256,
  16384,
  32767,
  65535,
  65536,
  2 ** 28,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
];
const WORDS = [
  " ",
  "\r\n",
  "#",
  "-",
  "0",
  "16000",
  "99999999999",
  "1e999",
  ",",
  "(",
  "[",
  "'",
  '"',
  "\\",
  "=",
  "\0",
];

/** Headers and directories lie at the ends of a file, so the ends get most of the changes. */
function place(random, length) {
  const near = random(Math.min(length, 1 << (4 + random(6))));
  return [near, near, length - 1 - near, random(length)][random(4)];
}

const splice = (bytes, at, removed, added) =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

const MUTATIONS = [
  (bytes, at, random) => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << random(8)))),
  (bytes, at, random) => splice(bytes, at, 1, Buffer.of(random(256))),
  (bytes, at, random) => splice(bytes, at, 1, Buffer.of(bytes[at] + random(9) - 4)),
  (bytes, at, random) => {
    const number = Buffer.from(Uint32Array.of(NUMBERS[random(NUMBERS.length)]).buffer, 0, 2 << random(2));
    return splice(bytes, at, number.length, random(2) ? number : number.reverse());
  },
  (bytes, at, random) => splice(bytes, at, random(3), Buffer.from(WORDS[random(WORDS.length)])),
  (bytes, at, random) => {
    const part = bytes.subarray(place(random, bytes.length)).subarray(0, random(32));
    return splice(bytes, at, random(2) ? part.length : random(32), part);
  },
];

/** Without this, a PNG's checksums would stop nearly every change at the door. */
function mendPngChecksums(bytes) {
  for (let at = 8; at + 12 <= bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 <= bytes.length) bytes.writeUInt32BE(crc32(bytes.subarray(at + 4, end)), end);
    at = end + 4;
  }
}

export function mutate(original, random) {
  let bytes = original;
  for (let count = 1 + random(3); count > 0; count--)
    bytes = MUTATIONS[random(MUTATIONS.length)](bytes, Math.max(0, place(random, bytes.length)), random);
  if (bytes.toString("latin1", 1, 4) === "PNG") mendPngChecksums(bytes);
  return bytes;
}

export const truncate = (bytes, random) => bytes.subarray(0, place(random, bytes.length));
