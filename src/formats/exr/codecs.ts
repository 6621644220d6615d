import { DEFLATE_RATIO } from "../shared/inflate";
import { RUNS_RATIO } from "../shared/runs";
import { decodeB44 } from "./b44";
import { badChunk, type Decoder } from "./chunk";
import { decodeDwa } from "./dwa";
import { decodePiz } from "./piz";
import { decodePxr24 } from "./pxr24";
import { decodeRle, decodeZip } from "./zip";

export interface Codec {
  readonly name: string;
  /** In a chunk of a part without tiles. */
  readonly lines: number;
  /** No chunk expands by more than this. */
  readonly ratio: number;
  readonly decode: Decoder;
}

const wrongSize: Decoder = () => {
  throw badChunk();
};

/** By their number in the header. */
export const CODECS: readonly Codec[] = [
  { name: "none", lines: 1, ratio: 1, decode: wrongSize },
  { name: "rle", lines: 1, ratio: RUNS_RATIO, decode: decodeRle },
  { name: "zips", lines: 1, ratio: DEFLATE_RATIO, decode: decodeZip },
  { name: "zip", lines: 16, ratio: DEFLATE_RATIO, decode: decodeZip },
  { name: "piz", lines: 32, ratio: 512, decode: decodePiz },
  { name: "pxr24", lines: 16, ratio: (DEFLATE_RATIO * 4) / 3, decode: decodePxr24 },
  { name: "b44", lines: 32, ratio: 11, decode: decodeB44 },
  { name: "b44a", lines: 32, ratio: 11, decode: decodeB44 },
  { name: "dwaa", lines: 32, ratio: DEFLATE_RATIO * RUNS_RATIO, decode: decodeDwa },
  { name: "dwab", lines: 256, ratio: DEFLATE_RATIO * RUNS_RATIO, decode: decodeDwa },
];
