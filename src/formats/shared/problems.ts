import { EdgewiseError } from "../../core/errors";
import { describeSize, LONGEST_SIDE, MOST_CHANNELS, type Size } from "../../core/raster";

export const LIMITS = {
  pixels: 2 ** 28,
  side: LONGEST_SIDE,
  channels: MOST_CHANNELS,
  planes: 65535,
  bytes: 2 ** 32 - 1,
} as const;

export function cutOff(): EdgewiseError {
  return new EdgewiseError(
    "The file is cut off: it holds less than its header says. If it is still being written, wait; otherwise copy it again.",
  );
}

/** `what` completes "The file is damaged: …". */
export function damaged(what: string): EdgewiseError {
  return new EdgewiseError(`The file is damaged: ${what}. Copy or export it again.`);
}

export function unsupported(feature: string, cure: string): EdgewiseError {
  return new EdgewiseError(`Edgewise does not read ${feature}. ${cure}`);
}

export function checkSize(size: Size): void {
  const { width, height } = size;
  if (!Number.isInteger(width) || !Number.isInteger(height) || width < 1 || height < 1) {
    throw damaged(`its size is given as ${describeSize(size)}`);
  }
  if (width > LIMITS.side || height > LIMITS.side || width * height > LIMITS.pixels) {
    throw new EdgewiseError(
      `A size of ${describeSize(size)} is over the limit of 65,535 on a side and 2^28 pixels. Crop or split the image.`,
    );
  }
}

export function checkBytes(bytes: number): void {
  if (bytes <= LIMITS.bytes) return;
  throw new EdgewiseError(
    "The samples are over the limit of 4 GiB in memory. Choose one channel, or crop the image.",
  );
}
