/** The few parts of WebAssembly's binary format that a formula needs. Nested lists are flattened in order. */
export type Code = number | Uint8Array | readonly Code[];

export const I32 = 0x7f;
export const V128 = 0x7b;

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const callNextSpan = (...args: Code[]): Code => [args, i32.constant(0), 0x11, 0, 0];
export const repeatWhile = (condition: Code, body: Code): Code => [
  0x03,
  0x40,
  condition,
  0x04,
  0x40,
  body,
  0x0c,
  1,
  0x0b,
  0x0b,
];
export const when = (condition: Code, body: Code): Code => [condition, 0x04, 0x40, body, 0x0b];
export const repeatThenWhile = (body: Code, condition: Code): Code => [
  0x03,
  0x40,
  body,
  condition,
  0x0d,
  0,
  0x0b,
];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  load: (address: Code, offset: number): Code => [address, 0x28, 2, unsigned(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, 0x36, 2, unsigned(offset)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  less: (a: Code, b: Code): Code => [a, b, 0x48],
  notEqual: (a: Code, b: Code): Code => [a, b, 0x47],
};

const simd =
  (opcode: number, ...immediates: number[]) =>
  (...operands: Code[]): Code => [operands, 0xfd, unsigned(opcode), immediates];

export const v128 = {
  load: (address: Code, offset = 0): Code => [simd(0x00, 2)(address), unsigned(offset)],
  loadSplat: (address: Code, offset: number): Code => [simd(0x09, 2)(address), unsigned(offset)],
  loadLane: (address: Code, into: Code, lane: number): Code => simd(0x56, 2, 0, lane)(address, into),
  store: simd(0x0b, 2, 0),
  and: simd(0x4e),
  andNot: simd(0x4f),
  select: simd(0x52),
};

export const i32x4 = {
  splat: simd(0x11),
  lane: (vector: Code, lane: number): Code => simd(0x1b, lane)(vector),
  /** The lanes' top bits, as a number from 0 to 15. */
  signs: simd(0xa4),
  shiftLeft: simd(0xab),
  shiftRight: simd(0xac),
  add: simd(0xae),
  subtract: simd(0xb1),
  multiply: simd(0xb5),
};

export const f32x4 = {
  equal: simd(0x41),
  notEqual: simd(0x42),
  less: simd(0x43),
  atMost: simd(0x45),
  floor: simd(0x68),
  negate: simd(0xe1),
  sqrt: simd(0xe3),
  add: simd(0xe4),
  subtract: simd(0xe5),
  multiply: simd(0xe6),
  divide: simd(0xe7),
  // The "pseudo" forms are one instruction on x86, and return the first operand if either is NaN.
  min: simd(0xea),
  max: simd(0xeb),
  fromIntegers: simd(0xfa),
};

/** A solve compiles its formulas in the interpreter, where a call for each byte, or an iterator, is dear. */
function flatten(code: Code): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(64);
  let length = 0;
  function grow(least: number): void {
    const larger = new Uint8Array(4 * least);
    larger.set(bytes);
    bytes = larger;
  }
  function append(parts: readonly Code[]): void {
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part === "number") {
        if (length === bytes.length) grow(length);
        bytes[length++] = part;
      } else if (part instanceof Uint8Array) {
        if (length + part.length > bytes.length) grow(length + part.length);
        bytes.set(part, length);
        length += part.length;
      } else append(part);
    }
  }
  append([code]);
  return bytes.slice(0, length);
}

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

const list = (...items: Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list(...[...text].map((letter) => letter.charCodeAt(0)));

const headerOf = (limits: Code): Uint8Array =>
  flatten([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, sized(list([0x60, list(I32, I32, I32), list(I32)], [0x60, list(I32, I32, I32, I32), list()]))],
    [
      2,
      sized(
        list([name("env"), name("table"), 0x01, 0x70, 0x00, 1], [name("env"), name("memory"), 0x02, limits]),
      ),
    ],
    [3, sized(list(1))],
    [7, sized(list([name("run"), 0x00, 0]))],
  ]);

const HEADERS = { shared: headerOf([0x03, 0, unsigned(65536)]), own: headerOf([0x00, 0]) };

/**
 * A module that imports env.memory and env.table, and exports `run(args, begin, end, scratch)`. The table holds
 * nextSpan: for a function imported by name, V8 would compile a wrapper in each module.
 */
export function kernelModule(
  locals: readonly number[],
  body: Code,
  sharedMemory: boolean,
): Uint8Array<ArrayBuffer> {
  const run = sized([list(...locals.map((type) => [1, type])), body, 0x0b]);
  return flatten([sharedMemory ? HEADERS.shared : HEADERS.own, 10, sized(list(run))]);
}
