import { damaged } from "../shared/problems";

type Filter = (bytes: Uint8Array, start: number, end: number, left: number, up: number) => void;

const sub: Filter = (bytes, start, end, left) => {
  for (let i = start + left; i < end; i++) bytes[i] += bytes[i - left];
};

const above: Filter = (bytes, start, end, _left, up) => {
  if (up) for (let i = start; i < end; i++) bytes[i] += bytes[i - up];
};

const average: Filter = (bytes, start, end, left, up) => {
  for (let i = start; i < end; i++) {
    bytes[i] += ((i - left >= start ? bytes[i - left] : 0) + (up ? bytes[i - up] : 0)) >> 1;
  }
};

const paeth: Filter = (bytes, start, end, left, up) => {
  if (!up) return sub(bytes, start, end, left, up);
  for (let lane = start; lane < start + left; lane++) {
    for (let i = lane, a = 0, c = 0; i < end; i += left) {
      const b = bytes[i - up];
      const fromA = Math.abs(b - c);
      const fromB = Math.abs(a - c);
      const fromC = Math.abs(a + b - 2 * c);
      // Masks in place of branches, which a photograph makes unpredictable.
      const cBeatsB = (fromC - fromB) >> 31;
      const other = b ^ ((b ^ c) & cBeatsB);
      const otherBeatsA = ((fromB - fromA) | (fromC - fromA)) >> 31;
      a = bytes[i] = (bytes[i] + (a ^ ((a ^ other) & otherBeatsA))) & 0xff;
      c = b;
    }
  }
};

const FILTERS = [undefined, sub, above, average, paeth];

/** Undoes the filters in place. Each row is a filter's number, then `rowBytes` bytes. */
export function unfilter(bytes: Uint8Array, rowBytes: number, pixelBytes: number): void {
  for (let start = 1; start < bytes.length; start += rowBytes + 1) {
    const filter = bytes[start - 1];
    if (filter >= FILTERS.length) throw damaged(`a row has the unknown filter ${filter}`);
    FILTERS[filter]?.(bytes, start, start + rowBytes, pixelBytes, start === 1 ? 0 : rowBytes + 1);
  }
}
