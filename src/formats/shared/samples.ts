import type { SampleType } from "../../model/depth/stored";
import { EdgewiseError } from "../../model/errors";
import type { Raster, Samples, Size } from "../../model/raster";
import type { Layer } from "../format";
import { checkBytes } from "./problems";
import { bufferOf, viewOf } from "./source";

let table: Float32Array | undefined;

/** Every IEEE 754 binary16 value, by its bits. */
export function halfTable(): Float32Array {
  table ??= Float32Array.from({ length: 0x10000 }, (_, bits) => {
    const sign = bits & 0x8000 ? -1 : 1;
    const exponent = (bits >> 10) & 0x1f;
    const fraction = bits & 0x3ff;
    if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
    return exponent ? sign * (1024 + fraction) * 2 ** (exponent - 25) : sign * fraction * 2 ** -24;
  });
  return table;
}

const ARRAYS = {
  bool: Uint8Array,
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: Float64Array,
  int64: Float64Array,
  float16: Float32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

/** The types that are the same in a file as in memory, from narrow to wide. */
export const ARRAY_TYPES: readonly SampleType[] = [
  "uint8",
  "int8",
  "uint16",
  "int16",
  "uint32",
  "int32",
  "float32",
  "float64",
];

/** Mixed channels, as in an EXR, are read as a type that holds them all. */
export function commonType(types: readonly SampleType[]): SampleType {
  if (types.every((type) => type === types[0])) return types[0];
  return types.includes("uint32") ? "float64" : "float32";
}

export function isSampleType(name: string): name is SampleType {
  return Object.hasOwn(ARRAYS, name);
}

/** In the file, which for float16 is less than in memory. */
export function bytesPerSample(type: SampleType): number {
  return type === "float16" ? 2 : ARRAYS[type].BYTES_PER_ELEMENT;
}

export function newSamples(type: SampleType, length: number): Samples {
  checkBytes(length * ARRAYS[type].BYTES_PER_ELEMENT);
  return new ARRAYS[type](length);
}

export function samplesIn(type: SampleType, memory: ArrayBufferLike): Samples {
  return new ARRAYS[type](memory as ArrayBuffer);
}

export function newRaster({ width, height }: Size, channels: number, type: SampleType): Raster {
  return { width, height, channels, data: newSamples(type, width * height * channels) };
}

export function typeOf(data: Samples): SampleType {
  return data[Symbol.toStringTag].replace("Array", "").toLowerCase() as SampleType;
}

export function swapBytes(bytes: ArrayBufferView, width: number): void {
  if (width === 2) bufferOf(bytes).swap16();
  if (width === 4) bufferOf(bytes).swap32();
  if (width === 8) bufferOf(bytes).swap64();
}

/** Fills `target` from the start of `bytes`. The machine is taken to be little-endian, as WebAssembly is. */
export function decodeSamples(
  bytes: Uint8Array,
  type: SampleType,
  littleEndian: boolean,
  target: Samples,
): void {
  if (type === "float16") {
    const [view, halves] = [viewOf(bytes), halfTable()];
    for (let i = 0; i < target.length; i++) target[i] = halves[view.getUint16(2 * i, littleEndian)];
  } else if (type === "int64" || type === "uint64") {
    const view = viewOf(bytes);
    for (let i = 0; i < target.length; i++) {
      const value =
        type === "int64" ? view.getBigInt64(8 * i, littleEndian) : view.getBigUint64(8 * i, littleEndian);
      target[i] = Number(value);
      if (Number.isSafeInteger(target[i]) || BigInt(target[i]) === value) continue;
      throw new EdgewiseError(`The integer ${value} is too large to read exactly. Save the data as floats.`);
    }
  } else {
    bufferOf(target).set(bytes.subarray(0, target.byteLength));
    if (!littleEndian) swapBytes(target, target.BYTES_PER_ELEMENT);
  }
}

/** A channel for each letter of `letters`, such as "RGB", or else for each number below it. */
export function channelsOf(letters: string | number, type: SampleType): Layer["channels"] {
  const names =
    typeof letters === "string" ? [...letters] : Array.from({ length: letters }, (_, i) => String(i));
  return names.map((name) => ({ name, type }));
}
