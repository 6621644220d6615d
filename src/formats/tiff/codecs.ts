import { JPEG_RATIO } from "../jpeg/decode";
import { DEFLATE_RATIO, inflateAtMost } from "../shared/inflate";
import { unsupported } from "../shared/problems";
import { expandByteRuns, RUNS_RATIO } from "../shared/runs";
import { expandJpeg } from "./jpeg";
import { expandLzw, LZW_RATIO } from "./lzw";
import type { Page } from "./page";

export interface Codec {
  readonly name: string;
  /** No block expands by more than this. */
  readonly ratio: number;
  /** Whether the predictor tag applies. */
  readonly predicts?: boolean;
  /** The last strip has `needed` bytes, or is padded to as many as `most`. */
  expand(packed: Uint8Array, needed: number, most: number, page: Page): Uint8Array | Promise<Uint8Array>;
}

const deflate: Codec = {
  name: "deflate",
  ratio: DEFLATE_RATIO,
  predicts: true,
  expand: (packed, _needed, most) => inflateAtMost(packed, most),
};

const zstd: Codec = {
  name: "zstd",
  ratio: 1 << 15,
  predicts: true,
  async expand(packed, _needed, most) {
    const decoder = new (await import("zstddec")).ZSTDDecoder();
    await decoder.init();
    return decoder.decode(packed, most);
  },
};

export const UNCOMPRESSED: Codec = { name: "none", ratio: 1, expand: (packed) => packed };

const CODECS = new Map<number, Codec>([
  [1, UNCOMPRESSED],
  [5, { name: "lzw", ratio: LZW_RATIO, predicts: true, expand: expandLzw }],
  [
    7,
    { name: "jpeg", ratio: JPEG_RATIO, expand: (packed, _needed, _most, page) => expandJpeg(packed, page) },
  ],
  [8, deflate],
  [
    32773,
    {
      name: "packbits",
      ratio: RUNS_RATIO,
      expand: (packed, needed) => expandByteRuns(packed, needed, "packbits"),
    },
  ],
  [32946, deflate],
  [50000, zstd],
]);

const OTHERS: Readonly<Record<string, readonly number[]>> = {
  "CCITT fax": [2, 3, 4],
  "old-style JPEG": [6],
  LogLuv: [34676, 34677],
  "JPEG 2000": [33003, 33005, 34712],
  LERC: [34887],
  LZMA: [34925],
  WebP: [50001],
  "JPEG XL": [50002, 52546],
};

export function codecOf(compression: number): Codec {
  const codec = CODECS.get(compression);
  if (codec) return codec;
  const name =
    Object.keys(OTHERS).find((key) => OTHERS[key].includes(compression)) ?? `number ${compression}`;
  throw unsupported(`the TIFF compression ${name}`, "Save it with deflate or LZW.");
}
