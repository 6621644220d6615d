import { cutOff, damaged } from "./problems";
import { type ByteSource, latin1, readUpTo } from "./source";

const HEADER_BYTES = 1 << 16;

export interface TextHeader {
  readonly magic: string;
  readonly numbers: number[];
  /** The start of the file, to beyond the header. */
  readonly text: string;
  /** Just past the last number. */
  readonly end: number;
}

/** The header that PFM, PGM and PPM share: two letters, then numbers among white space and comments. */
export async function readTextHeader(source: ByteSource, count: number): Promise<TextHeader> {
  const text = latin1(await readUpTo(source, 0, HEADER_BYTES));
  const token = /[ \t-\r]+|#[^\r\n]*|([^ \t-\r#]+)/y;
  const numbers: number[] = [];
  token.lastIndex = 2;
  while (numbers.length < count) {
    const word = token.exec(text)?.[1];
    if (token.lastIndex === 0 || token.lastIndex === text.length) {
      throw text.length < HEADER_BYTES ? cutOff() : damaged("its header does not end");
    }
    if (word === undefined) continue;
    // Programs in some locales write the scale with a decimal comma.
    const value = Number(word.replace(",", "."));
    if (!Number.isFinite(value)) throw damaged("its header has something else where a number belongs");
    numbers.push(value);
  }
  return { magic: text.slice(0, 2), numbers, text, end: token.lastIndex };
}

/**
 * Where the samples start. One white-space byte ends a header, but files have CRLF, spaces and
 * comments there too, and a sample may look like any of them. The file's length settles it.
 */
export function samplesStart({ text, end }: TextHeader, fileSize: number, sampleBytes: number): number {
  const fromLength = fileSize - sampleBytes;
  const gap = text.slice(end, Math.max(end, fromLength));
  const endsLikeFirstLine = text.startsWith("\r\n", 2) || /^[ \t]+\r\n/.test(text.slice(2, 64));
  const lineEnd = /^[ \t]*(#[^\r\n]*)?\r?\n/.exec(text.slice(end))?.[0].length ?? 1;
  // A file that lacks its last byte must not pass for one whose header ends sooner.
  if (endsLikeFirstLine && gap.length < lineEnd) return end + lineEnd;
  if (gap.length > 0 && gap.length <= lineEnd && /[ \t-\r]$/.test(gap)) return fromLength;
  const isComments = /^[ \t-\r]*#/.test(gap) && /^(?:[ \t-\r]|#[ -~]*[\r\n])+$/.test(gap);
  const isBlankLines = /^[ \t\r\n]+\n$/.test(gap);
  return isComments || isBlankLines ? fromLength : end + lineEnd;
}
