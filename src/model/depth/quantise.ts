import { EdgewiseError } from "../errors";
import { FIRST, inBlocks, pixelLoops, SECOND } from "../pixel-loops";
import type { Samples } from "../raster";
import { ENCODINGS, resolveEncoding, rotate16, type Scaling } from "./encodings";
import { survey } from "./missing";

export const INTEGER_TYPES = {
  uint8: { Array: Uint8Array, min: 0, max: 0xff },
  int8: { Array: Int8Array, min: -0x80, max: 0x7f },
  uint16: { Array: Uint16Array, min: 0, max: 0xffff },
  int16: { Array: Int16Array, min: -0x8000, max: 0x7fff },
  uint32: { Array: Uint32Array, min: 0, max: 0xffffffff },
  int32: { Array: Int32Array, min: -0x80000000, max: 0x7fffffff },
} as const;
export type IntegerType = keyof typeof INTEGER_TYPES;

export interface IntegerStorage extends Scaling {
  readonly type: IntegerType;
  /** The code of a missing value; absent if every code is a value. */
  readonly missing?: number;
  /** The highest code is read as missing too. */
  readonly saturates?: boolean;
}

const short = (value: number): number => Number(value.toPrecision(6));

/** The least and the greatest code that a value may round to. */
function codeRange({ type, encoding, missing, saturates }: IntegerStorage): [number, number] {
  // Zero is a fair value even where code 0 means missing: it takes the next code.
  const lowest = INTEGER_TYPES[type].min + (missing === 0 ? (ENCODINGS[encoding].offset ?? 0) : 0);
  return [lowest, INTEGER_TYPES[type].max - Number(saturates === true)];
}

/** Why the values cannot be stored so, or undefined if they can. */
export function misfit(values: Samples, storage: IntegerStorage): string | undefined {
  const { type, missing } = storage;
  const { divisor, offset = 0, label } = resolveEncoding(storage);
  const { min, max, notFinite } = survey(values);
  if (notFinite > 0 && missing === undefined)
    return `${notFinite} values are missing, and no ${type} code is free to mark them.`;
  const [lowest, highest] = codeRange(storage);
  const ends = [min, max].map((value) => Math.round(value * divisor + offset));
  if (min > max || ends.every((code) => code >= lowest && code <= highest)) return undefined;
  const range = `${short((lowest - offset) / divisor)} to ${short((highest - offset) / divisor)}`;
  return `The values run from ${short(min)} to ${short(max)} and do not fit ${type} as ${label}, which holds ${range}.`;
}

/** Rounds real values to codes. It never wraps or clips, and never gives a value the missing code. */
export function quantise(values: Samples, storage: IntegerStorage): { codes: Samples; notices: string[] } {
  const { divisor, offset = 0, rotation } = resolveEncoding(storage);
  const { min, max, Array: Codes } = INTEGER_TYPES[storage.type];
  const { missing } = storage;
  const [lowest, highest] = codeRange(storage);
  const codes = new Codes(values.length);
  const { loops, integers } = pixelLoops();
  const rule = [offset, divisor, lowest, highest, missing ?? NaN, min, max];
  let moved = 0;
  inBlocks(values, (length, from) => {
    const count = loops.quantise(FIRST, length, SECOND, ...rule);
    if (count < 0) {
      const cure = "Write a float format such as .pfm, or choose another encoding.";
      throw new EdgewiseError(`${misfit(values, storage)} ${cure}`);
    }
    moved += count;
    codes.set(integers.subarray(SECOND / 4, SECOND / 4 + length), from);
  });
  if (rotation) for (let i = 0; i < codes.length; i++) codes[i] = rotate16(codes[i], rotation);
  const notice = `${moved} values would have become ${missing}, which means missing, so they were stored one step (${short(1 / divisor)}) from it.`;
  return { codes, notices: moved > 0 ? [notice] : [] };
}
