// PNG's filters. A filtered row is the filter's number and then `rowBytes` bytes. Plain rows follow each other with
// no gap, and the row above the first lies just before it.

const NONE = 0;
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/** Of the bytes to the left, above, and above on the left, the one nearest to left + above − corner. */
function paeth(left: v128, above: v128, corner: v128): v128 {
  const down = i16x8.sub(above, corner);
  const across = i16x8.sub(left, corner);
  const fromLeft = i16x8.abs(down);
  const fromAbove = i16x8.abs(across);
  const fromCorner = i16x8.abs(i16x8.add(down, across));
  const other = v128.bitselect(corner, above, i16x8.gt_s(fromAbove, fromCorner));
  return v128.bitselect(other, left, i16x8.gt_s(fromLeft, i16x8.min_s(fromAbove, fromCorner)));
}

/** Returns the number of a filter that PNG does not have, or else 0. */
export function unfilterRows(from: usize, to: usize, rows: i32, rowBytes: usize, pixelBytes: usize): i32 {
  for (; rows > 0; rows--, from += rowBytes, to += rowBytes) {
    const filter = <i32>load<u8>(from++);
    const up = to - rowBytes;
    if (filter > PAETH) return filter;
    if (filter == NONE) memory.copy(to, from, rowBytes);
    else if (filter == UP) {
      for (let i: usize = 0; i < rowBytes; i += 16)
        v128.store(to + i, i8x16.add(v128.load(from + i), v128.load(up + i)));
    } else {
      // A pixel at a time, with a lane for each of its bytes. The next pixel overwrites what the other lanes store.
      let left = i16x8.splat(0);
      let corner = left;
      for (let i: usize = 0; i < rowBytes; i += pixelBytes) {
        const above = v128.load8x8_u(up + i);
        if (filter == AVERAGE) left = i16x8.shr_u(i16x8.add(left, above), 1);
        else if (filter != SUB) left = inline.always(paeth(left, above, corner));
        left = i8x16.add(left, v128.load8x8_u(from + i));
        v128.store64_lane(to + i, i8x16.narrow_i16x8_u(left, left), 0);
        corner = above;
      }
    }
  }
  return 0;
}

/** In the whole vectors of a row. */
function zerosIn(row: usize, rowBytes: usize): i32 {
  let count = 0;
  for (let i: usize = 0; i + 16 <= rowBytes; i += 16)
    count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(row + i), i8x16.splat(0))));
  return count;
}

/** With Paeth's filter, except in a row that has more zeros without it, as a sparse map's has. */
export function filterRows(from: usize, to: usize, rows: i32, rowBytes: usize, pixelBytes: usize): void {
  for (; rows > 0; rows--, from += rowBytes, to += rowBytes) {
    const up = from - rowBytes;
    store<u8>(to++, PAETH);
    for (let i: usize = 0; i < pixelBytes; i++) store<u8>(to + i, load<u8>(from + i) - load<u8>(up + i));
    for (let i = pixelBytes; i < rowBytes; i += 8) {
      const left = v128.load8x8_u(from + i - pixelBytes);
      const guess = inline.always(paeth(left, v128.load8x8_u(up + i), v128.load8x8_u(up + i - pixelBytes)));
      const rest = i8x16.sub(v128.load8x8_u(from + i), guess);
      v128.store64_lane(to + i, i8x16.narrow_i16x8_u(rest, rest), 0);
    }
    if (zerosIn(from, rowBytes) <= zerosIn(to, rowBytes)) continue;
    store<u8>(to - 1, NONE);
    memory.copy(to, from, rowBytes);
  }
}
