import { decodeExactly } from "../jpeg/decode";
import { readJpegHeader } from "../jpeg/header";
import { damaged, unsupported } from "../shared/problems";
import { bufferOf } from "../shared/source";
import type { Page } from "./page";
import { PHOTOMETRIC } from "./tags";

/** Adobe's segment, saying that the channels are not YCbCr. Without it a decoder guesses that they are. */
const UNTRANSFORMED = Buffer.from("\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0", "latin1");

export async function expandJpeg(packed: Uint8Array, page: Page): Promise<Uint8Array> {
  const { directory, block, samplesPerBlockPixel, type } = page;
  // The tables that all blocks share are a JPEG of their own, between a start and an end marker.
  const tables = directory.values.get("jpegTables");
  const { width, height, channels, tidied } = readJpegHeader(
    Buffer.concat([
      packed.subarray(0, 2),
      ...(directory.number("photometric", 1) === PHOTOMETRIC.yCbCr ? [] : [UNTRANSFORMED]),
      ...(tables ? [bufferOf(tables).subarray(2, -2)] : []),
      packed.subarray(2),
    ]),
  );
  if (width !== block.width || height > block.height || channels !== samplesPerBlockPixel || type !== "uint8")
    throw damaged("a JPEG block does not match its tags");
  if (channels > 3) throw unsupported("JPEG blocks of four bands", "Save it with deflate or LZW.");
  const samples = await decodeExactly(tidied);
  if (!samples) throw damaged("its compressed data is not valid");
  return samples;
}
