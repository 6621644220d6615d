// The exponential mean along y. Memory is only ever walked along rows, BLOCK of them at a time. The way down
// keeps the recurrence's state at the top of each block and nothing else; the way up recomputes a block from
// that state while it is in the cache. Scratch: a STATE for four columns, for each block and one more, and
// BLOCK further states.
import { word } from "./lanes";

const BLOCK: usize = 8;
/** A weighted sum, then its weight. */
const STATE: usize = 32;

/** Runs down `rows` rows from the state at `from`, and stores each row's state at `to`, `step` apart. */
function descend(
  source: usize,
  coupling: usize,
  slope: usize,
  stride: usize,
  rows: usize,
  from: usize,
  to: usize,
  step: usize,
  sloped: bool,
): void {
  const one = f32x4.splat(1);
  let sum = v128.load(from);
  let weight = v128.load(from, 16);
  for (let offset: usize = 0, last = rows * stride; offset < last; offset += stride, to += step) {
    const link = v128.load(coupling + offset);
    let value = v128.load(source + offset);
    weight = f32x4.mul(link, weight);
    if (sloped) value = f32x4.add(value, f32x4.mul(weight, v128.load(slope + offset)));
    sum = f32x4.add(value, f32x4.mul(link, sum));
    weight = f32x4.add(one, weight);
    if (step != 0) {
      v128.store(to, sum);
      v128.store(to, weight, 16);
    }
  }
  if (step == 0) {
    v128.store(to, sum);
    v128.store(to, weight, 16);
  }
}

/** Runs up the same rows from the state at `below`, which it updates, and joins the two directions. */
function ascend(
  target: usize,
  source: usize,
  coupling: usize,
  slope: usize,
  stride: usize,
  rows: usize,
  above: usize,
  below: usize,
  sloped: bool,
  divide: bool,
): void {
  const one = f32x4.splat(1);
  let sum = v128.load(below);
  let weight = v128.load(below, 16);
  for (let offset = rows * stride, state = above + rows * STATE; offset > 0;) {
    offset -= stride;
    state -= STATE;
    const link = v128.load(coupling + offset);
    let value = v128.load(source + offset);
    let result = f32x4.add(sum, v128.load(state));
    if (divide) result = f32x4.div(result, f32x4.add(weight, v128.load(state, 16)));
    weight = f32x4.add(one, weight);
    if (sloped) value = f32x4.sub(value, f32x4.mul(weight, v128.load(slope + offset)));
    sum = f32x4.mul(link, f32x4.add(sum, value));
    weight = f32x4.mul(link, weight);
    v128.store(target + offset, result);
  }
  v128.store(below, sum);
  v128.store(below, weight, 16);
}

function strip(args: usize, begin: usize, end: usize, scratch: usize, sloped: bool): void {
  const target = word(args, 0);
  const source = word(args, 1);
  const coupling = word(args, 2);
  const slope = word(args, 3);
  const height = word(args, 5);
  const stride = word(args, 6);
  const divide = word(args, 7) != 0;

  const vectors = (end - begin + 3) >> 2;
  const line = vectors * STATE;
  const below = scratch + BLOCK * STATE;
  const tops = below + line;
  const blocks = (height + BLOCK - 1) / BLOCK;
  memory.fill(below, 0, 2 * line);

  for (let block: usize = 0; block + 1 < blocks; block++) {
    let at = block * BLOCK * stride + (begin << 2);
    for (let top = tops + block * line, last = top + line; top < last; top += STATE, at += 16) {
      inline.always(
        descend(source + at, coupling + at, slope + at, stride, BLOCK, top, top + line, 0, sloped),
      );
    }
  }
  for (let block = blocks; block-- > 0;) {
    const rows = min(BLOCK, height - block * BLOCK);
    const top = tops + block * line;
    let at = block * BLOCK * stride + (begin << 2);
    for (let state: usize = 0; state < line; state += STATE, at += 16) {
      inline.always(
        descend(source + at, coupling + at, slope + at, stride, rows, top + state, scratch, STATE, sloped),
      );
      inline.always(
        ascend(
          target + at,
          source + at,
          coupling + at,
          slope + at,
          stride,
          rows,
          scratch,
          below + state,
          sloped,
          divide,
        ),
      );
    }
  }
}

/** args: as for meanAlongRows */
export function meanAlongColumns(args: usize, begin: usize, end: usize, scratch: usize): void {
  if (word(args, 3) != 0) inline.always(strip(args, begin, end, scratch, true));
  else inline.always(strip(args, begin, end, scratch, false));
}
