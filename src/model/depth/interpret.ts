import { FIRST, inBlocks, pixelLoops, SECOND, THIRD } from "../pixel-loops";
import type { Raster, FloatRaster, Samples } from "../raster";
import { isAlpha, listNames, pickChannels, PlaneChoiceError, soleChannel } from "./channels";
import { decodeValue, type Encoding, resolveEncoding } from "./encodings";
import { namedAsHeights } from "./evidence";
import { bandScalings } from "./gdal-items";
import { chooseHoles, statedMarker } from "./holes";
import type { Interpretation } from "./interpretation";
import { findOpenCvMarker, OPENCV_STEPS } from "./markers";
import type { Hint, InterpretedMap, Meaning } from "./meaning";
import { FLOAT_LIMIT, isRendererBackground, noDataValue, SATURATED, type Survey, survey } from "./missing";
import { unpack } from "./packed";
import { chooseQuantity, chooseScale, type Quantity, statedEncoding, unitHint } from "./scaling";
import { findSky, markSky, shareOf } from "./sky";
import { type FileDescription, isFloat, type StoredImage } from "./stored";
import { millimetresIn } from "./units";

const SAMPLES = 4096;

function sampleIndices(length: number): number[] {
  const indices = new Array<number>(Math.min(SAMPLES, length));
  for (let i = 0; i < indices.length; i++) indices[i] = Math.floor((i * length) / indices.length);
  return indices;
}

/** Swapped floats get their exponent from low mantissa bits, so most are tiny or huge. */
function floatsLookSwapped(data: Float32Array, { min, aboveMin, max }: Survey): boolean {
  if ((min || aboveMin) >= 1e-15 && max <= 1e15) return false;
  const sizes = sampleIndices(data.length)
    .map((i) => Math.abs(data[i]))
    .filter((size) => size > 0 && size < Infinity);
  return sizes.filter((size) => size < 1e-15 || size > 1e15).length > sizes.length * 0.4;
}

/** A real map changes little from one pixel to the next; with its bytes swapped it jumps. */
function integersLookSwapped(data: Uint16Array): boolean {
  const swap = (code: number): number => ((code & 0xff) << 8) | (code >> 8);
  let [smootherSwapped, steps, lowBytes] = [0, 0, 0];
  for (const i of sampleIndices(data.length - 1)) {
    const [a, b] = [data[i], data[i + 1]];
    if (a === b || !a || !b) continue;
    steps++;
    // Eight-bit values scaled by 256 also step by whole high bytes, but leave the low one empty.
    lowBytes |= a & 0x3f;
    if (Math.abs(swap(a) - swap(b)) * 16 < Math.abs(a - b)) smootherSwapped++;
  }
  return steps >= 32 && lowBytes !== 0 && smootherSwapped > steps * 0.8;
}

function byteOrderHint({ data }: Raster, found: Survey, asked: Interpretation): Hint | undefined {
  const swapped =
    data instanceof Float32Array
      ? floatsLookSwapped(data, found)
      : data instanceof Uint16Array && integersLookSwapped(data);
  if (!swapped) return undefined;
  const message = "The values look absurd, as if the byte order were wrong. Try swapping the bytes.";
  return { message, fix: { swapBytes: !asked.swapBytes } };
}

const OPENCV = { value: "opencv", reason: "its holes are marked as OpenCV's are" } as const;

/** For numbers that were taken for OpenCV's sixteenths of a pixel, or that may be. */
function sixteenthsHint(
  plane: Raster,
  file: FileDescription,
  read: Quantity,
  marker?: number,
): Hint | undefined {
  if (read.reasons.encoding === OPENCV.reason && read.scale === undefined) {
    const message =
      "The numbers were taken for an OpenCV matcher's sixteenths of a pixel, by how its holes are marked. If they are not, choose their encoding.";
    return { message, fix: { encoding: "stored" } };
  }
  const isRaw = read.encoding === "stored" && read.scale === undefined && read.reasons.encoding !== "chosen";
  if (!isRaw || read.kind === "depth" || file.metadata.georeferencing || file.metadata.declared)
    return undefined;
  const isWhole = (i: number): boolean => Number.isInteger(plane.data[i]);
  const isSuspect =
    marker === -OPENCV_STEPS
      ? sampleIndices(plane.data.length).every(isWhole)
      : file.sampleType === "int16" && marker === undefined && !namedAsHeights(file);
  if (!isSuspect) return undefined;
  const message =
    "The numbers are used as stored. If an OpenCV matcher made them, they are sixteenths of a pixel.";
  return { message, fix: { scale: OPENCV_STEPS, unit: "px" } };
}

export interface InterpretOptions {
  /** The stored samples may be overwritten, which saves a copy of a float32 map. */
  readonly inPlace?: boolean;
}

function decodeInto(
  values: Float32Array,
  codes: Samples,
  encoding: Encoding,
  [first = NaN, second = NaN, third = NaN, fourth = NaN]: readonly number[],
): void {
  const { loops, floats, doubles } = pixelLoops();
  // Rotated bits are rare, so the loop only finds their holes.
  const { divisor, offset = 0 } = encoding.rotation ? { divisor: 1 } : encoding;
  doubles.set([first, second, third, fourth], THIRD / 8);
  inBlocks(codes, (length, from) => {
    loops.decode(FIRST, length, SECOND, offset, divisor, FLOAT_LIMIT, THIRD);
    values.set(floats.subarray(SECOND / 4, SECOND / 4 + length), from);
  });
  if (!encoding.rotation) return;
  for (let i = 0; i < values.length; i++)
    if (!Number.isNaN(values[i])) values[i] = decodeValue(encoding, values[i]);
}

/** Decodes every sample. Those equal to a marker or not finite, and those that the mask hides, become NaN. */
function toValues(
  { raster, mask }: Omit<StoredImage, "file">,
  encoding: Encoding,
  markers: readonly number[],
  inPlace = false,
): FloatRaster {
  const { data, channels } = raster;
  const values = inPlace && data instanceof Float32Array ? data : new Float32Array(data.length);
  decodeInto(values, data, encoding, markers);
  mask?.data.forEach((shown, i) => {
    if (!shown) values.fill(NaN, i * channels, (i + 1) * channels);
  });
  return { ...raster, data: values };
}

function layerHint({ planes, planesRead, format }: FileDescription, asked: Interpretation): Hint | undefined {
  const wasGuess =
    asked.channel === undefined &&
    !["exr", "jpeg", "heic"].includes(format) &&
    planes.length > planesRead.length;
  if (!wasGuess) return undefined;
  return {
    message: `This holds several planes, and ${planesRead[0]} is in use. Choose from ${listNames(planes)}.`,
  };
}

/** One plane of depth or disparity. The channel, flip and byte swap were applied in reading `stored`. */
export function interpretDepth(
  stored: StoredImage,
  asked: Interpretation = {},
  { inPlace }: InterpretOptions = {},
): InterpretedMap {
  const { file, mask } = stored;
  const stated = statedEncoding(file, asked).value;
  const unpacked = stated && unpack(stored, stated);
  const channel = unpacked ? { index: 0 } : soleChannel(stored);
  const plane = unpacked ?? pickChannels(stored.raster, [channel.index]);
  const found = survey(plane.data);
  const mayBeOpenCv = asked.kind !== "depth" && asked.invalid !== "none" && !millimetresIn(asked.unit);
  const openCvMarker = mayBeOpenCv ? findOpenCvMarker(plane, file, found) : undefined;
  const quantity = chooseQuantity(file, asked, {
    channel: channel.index,
    pointAxis: channel.pointAxis,
    encoding: openCvMarker === undefined ? undefined : OPENCV,
  });
  const holes = chooseHoles({
    plane,
    file,
    found,
    asked,
    quantity,
    openCvMarker,
    hasMask: mask?.data.includes(0) ?? false,
  });
  const encoding = resolveEncoding(quantity);
  const floats = isFloat(file.sampleType);
  const farMarker = floats && isRendererBackground(found.max) ? found.max : holes.saturated ? SATURATED : NaN;
  const invalid = holes.invalid?.value ?? NaN;
  const markers = [holes.zero.value ? 0 : NaN, noDataValue(file) || NaN, invalid, farMarker];
  // An elevation model has no sky, and rotated bits are not in the order of their values.
  const mayHaveSky = asked.detectSky !== false && !file.metadata.georeferencing && !encoding.rotation;
  const sky = mayHaveSky
    ? findSky(plane, found, {
        kind: quantity.kind,
        format: file.format,
        holes: floats ? [noDataValue(file), invalid] : markers,
      })
    : undefined;
  const hints = [
    channel.hint ?? (channel.pointAxis ? undefined : layerHint(file, asked)),
    byteOrderHint(plane, found, asked),
    unitHint(asked, quantity),
    sixteenthsHint(plane, file, quantity, holes.invalid?.value),
    ...holes.hints,
  ];
  const meaning: Meaning = {
    ...quantity,
    channel: file.planesRead[channel.index],
    outputEncoding: floats ? asked.encoding : undefined,
    invalid: holes.invalid?.value,
    zeroIsMissing: holes.zero.value,
    saturatedIsMissing: holes.saturated,
    skyShare: sky && shareOf(sky),
    reasons: { ...quantity.reasons, zeroIsMissing: holes.zero.reason, invalid: holes.invalid?.reason },
    hints: hints.filter((hint) => hint !== undefined),
  };
  const raster = toValues({ raster: plane, mask }, encoding, markers, inPlace);
  if (sky) markSky(raster, sky);
  return { raster, meaning };
}

/** Any channels as plain numbers. Nothing is guessed: only what the user or the file states applies. */
export function interpretValues(
  stored: StoredImage,
  asked: Interpretation = {},
  { inPlace }: InterpretOptions = {},
): InterpretedMap {
  const { file } = stored;
  // An alpha band that is read is a value like the others.
  const mask = file.channelNames.some(isAlpha) ? undefined : stored.mask;
  const encoding = statedEncoding(file, asked).value ?? "stored";
  const bandsDiffer = new Set(bandScalings(file).map(({ scale, offset }) => `${scale} ${offset}`)).size > 1;
  if (bandsDiffer && asked.scale === undefined)
    throw new PlaneChoiceError(
      `Its bands have different scales. Choose one: ${listNames(file.planes)}.`,
      file.planes,
    );
  const { reason: scaleReason, ...scaled } = chooseScale(file, asked, encoding);
  const invalid = statedMarker(file, asked);
  const zeroIsMissing =
    asked.zeroIsMissing ??
    file.metadata.declared?.zeroIsMissing ??
    ((encoding !== "stored" && encoding !== "opencv") || noDataValue(file) === 0);
  const reason = (choice: unknown): string => (choice === undefined ? "the default" : "chosen");
  const meaning: Meaning = {
    channel: file.planesRead[0],
    encoding,
    ...scaled,
    unit: asked.unit ?? scaled.unit,
    outputEncoding: isFloat(file.sampleType) ? asked.encoding : undefined,
    kind: asked.kind,
    inPixels: false,
    invalid: invalid?.value,
    zeroIsMissing,
    reasons: {
      encoding: reason(asked.encoding),
      kind: reason(asked.kind),
      zeroIsMissing: reason(asked.zeroIsMissing),
      scale: scaleReason,
      invalid: invalid?.reason,
    },
    hints: [],
  };
  const markers = [zeroIsMissing ? 0 : NaN, noDataValue(file) || NaN, invalid?.value ?? NaN];
  const raster = unpack(stored, encoding) ?? stored.raster;
  return { raster: toValues({ raster, mask }, resolveEncoding(meaning), markers, inPlace), meaning };
}
