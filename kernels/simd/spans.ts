// Cuts rows into spans for a compiled formula, which then needs no code for borders: inside the picture a tap
// points into its plane, and at a border it points at a copy in which the last pixel repeats.
// args: width, height, stride, left reach, right reach, pointer count, then (address, dx, dy) for each pointer
// cursor: y, first byte of the span, its end, then the pointers, then EDGE pixels for each
import { word } from "./lanes";

const EDGE = 16;

/** Each vector is loaded from as near as the row allows, and its lanes are then put in their places. */
function copyClamped(copy: usize, row: usize, from: i32, to: i32, width: i32): void {
  const last = i32x4.splat(width - 1);
  for (let x = from; x < to; x += 4, copy += 16) {
    const start = max(0, min(width - 1, x));
    const columns = i32x4.max_s(
      i32x4.splat(0),
      i32x4.min_s(last, i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3))),
    );
    const lanes = i32x4.sub(columns, i32x4.splat(start));
    const bytes = i32x4.add(i32x4.mul(lanes, i32x4.splat(0x04040404)), i32x4.splat(0x03020100));
    v128.store(copy, i8x16.swizzle(v128.load(row + (start << 2)), bytes));
  }
}

/** Moves the cursor to the next span and returns 1, or returns 0 on reaching row `end`. */
export function nextSpan(args: usize, cursor: usize, end: i32): i32 {
  const width = <i32>word(args, 0);
  const height = <i32>word(args, 1);
  let y = load<i32>(cursor);
  let from = load<i32>(cursor, 8) >> 2;
  if (from >= width) {
    from = 0;
    y++;
  }
  if (y >= end) return 0;

  const left = (<i32>word(args, 3) + 3) & ~3;
  const right = word(args, 4) == 0 ? (width + 3) & ~3 : (width - <i32>word(args, 4)) & ~3;
  const inside = from >= left && from < right;
  const to = inside ? right : min(from + EDGE, from < left ? min(left, (width + 3) & ~3) : (width + 3) & ~3);
  store<i32>(cursor, y);
  store<i32>(cursor, from << 2, 4);
  store<i32>(cursor, to << 2, 8);

  const count = word(args, 5);
  for (let index: usize = 0; index < count; index++) {
    const tap = args + 24 + index * 12;
    const dx = load<i32>(tap, 4);
    const row = load<u32>(tap) + max(0, min(height - 1, y + load<i32>(tap, 8))) * word(args, 2);
    let pointer = row + (dx << 2);
    if (!inside && dx != 0 && (from + dx < 0 || to + dx > width)) {
      const copy = cursor + 12 + (count << 2) + index * (EDGE << 2);
      inline.always(copyClamped(copy, row, from + dx, to + dx, width));
      pointer = copy - (from << 2);
    }
    store<u32>(cursor + (index << 2), pointer, 12);
  }
  return 1;
}
