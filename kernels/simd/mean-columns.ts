// The exponential mean along y. Memory is only ever walked along rows, BLOCK of them at a time. The way down
// keeps the recurrence's state at the top of each block and nothing else; the way up recomputes a block from
// that state while it is in the cache. Scratch: a STATE for four columns, for each block and one more, and
// BLOCK further states.
import { word } from "./lanes";

const BLOCK: usize = 8;
/** A weighted sum, then the total of its weights. */
const STATE: usize = 32;

function strip(args: usize, begin: usize, end: usize, scratch: usize, sloped: bool, weighted: bool): void {
  const target = word(args, 0);
  const source = word(args, 1);
  const coupling = word(args, 2);
  const slope = word(args, 3);
  const weights = word(args, 4);
  const totals = word(args, 5);
  const height = word(args, 7);
  const stride = word(args, 8);
  const divide = word(args, 9) != 0;

  const one = f32x4.splat(1);
  const line = ((end - begin + 3) >> 2) * STATE;
  const below = scratch + BLOCK * STATE;
  const tops = below + line;
  const blocks = (height + BLOCK - 1) / BLOCK;
  memory.fill(below, 0, 2 * line);

  // Down through all blocks but the last, then up through all.
  for (let turn: usize = 0; turn < 2 * blocks - 1; turn++) {
    const rising = turn >= blocks - 1;
    const block = rising ? 2 * blocks - 2 - turn : turn;
    const span = min(BLOCK, height - block * BLOCK) * stride;
    const top = tops + block * line;
    let first = block * BLOCK * stride + (begin << 2);
    for (let column: usize = 0; column < line; column += STATE, first += 16) {
      let sum = v128.load(top + column);
      let total = v128.load(top + column, 16);
      let above = scratch;
      let at = first;
      do {
        const link = v128.load(coupling + at);
        const weight = weighted ? v128.load(weights + at) : one;
        let value = v128.load(source + at);
        total = f32x4.mul(link, total);
        if (weighted) value = f32x4.mul(weight, value);
        if (sloped) value = f32x4.add(value, f32x4.mul(total, v128.load(slope + at)));
        sum = f32x4.add(value, f32x4.mul(link, sum));
        total = f32x4.add(weight, total);
        v128.store(above, sum);
        v128.store(above, total, 16);
        above += STATE;
        at += stride;
      } while (at != first + span);
      if (!rising) {
        v128.store(top + column + line, sum);
        v128.store(top + column + line, total, 16);
        continue;
      }

      sum = v128.load(below + column);
      total = v128.load(below + column, 16);
      do {
        above -= STATE;
        at -= stride;
        const link = v128.load(coupling + at);
        const weight = weighted ? v128.load(weights + at) : one;
        const divisor = f32x4.add(total, v128.load(above, 16));
        const result = f32x4.add(sum, v128.load(above));
        let value = v128.load(source + at);
        total = f32x4.add(weight, total);
        if (weighted) value = f32x4.mul(weight, value);
        if (sloped) value = f32x4.sub(value, f32x4.mul(total, v128.load(slope + at)));
        sum = f32x4.mul(link, f32x4.add(sum, value));
        total = f32x4.mul(link, total);
        v128.store(target + at, divide ? f32x4.div(result, divisor) : result);
        if (weighted && totals != 0) v128.store(totals + at, divisor);
      } while (at != first);
      v128.store(below + column, sum);
      v128.store(below + column, total, 16);
    }
  }
}

/** args: as for meanAlongRows */
export function meanAlongColumns(args: usize, begin: usize, end: usize, scratch: usize): void {
  if (begin == end) return;
  const sloped = word(args, 3) != 0;
  const weighted = word(args, 4) != 0;
  if (sloped && weighted) inline.always(strip(args, begin, end, scratch, true, true));
  else if (sloped) inline.always(strip(args, begin, end, scratch, true, false));
  else if (weighted) inline.always(strip(args, begin, end, scratch, false, true));
  else inline.always(strip(args, begin, end, scratch, false, false));
}
