// The exponential mean along y. Memory is only ever walked along rows, which a prefetcher follows. The way down
// keeps the recurrence's state at the top of each block of rows and nothing else; the way up recomputes a block
// from that state while it is in the cache. Scratch: a line of states for each block, and BLOCK + 1 more.
import { word } from "./lanes";

const BLOCK: usize = 8;
/** For four columns: a weighted sum, then the total of its weights. */
const STATE: usize = 32;

/** One row's step down, from the line of states `above` to the line `states`. */
function descend(
  args: usize,
  row: usize,
  above: usize,
  states: usize,
  line: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  const source = word(args, 1) + row;
  const coupling = word(args, 2) + row;
  const slope = word(args, 3) + row;
  const weights = word(args, 4) + row;
  const one = f32x4.splat(1);
  for (let at: usize = 0; at < line >> 1; at += 16, above += STATE, states += STATE) {
    const link = v128.load(coupling + at);
    const weight = weighted ? v128.load(weights + at) : one;
    const total = totalled ? f32x4.mul(link, v128.load(above, 16)) : one;
    let value = v128.load(source + at);
    if (weighted) value = f32x4.mul(weight, value);
    if (sloped) value = f32x4.add(value, f32x4.mul(total, v128.load(slope + at)));
    v128.store(states, f32x4.add(value, f32x4.mul(link, v128.load(above))));
    if (totalled) v128.store(states, f32x4.add(weight, total), 16);
  }
}

/** Writes one row's means, from its `states` and the sums `below` it, which then take the row in. */
function ascend(
  args: usize,
  row: usize,
  below: usize,
  states: usize,
  line: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  const target = word(args, 0) + row;
  const source = word(args, 1) + row;
  const coupling = word(args, 2) + row;
  const slope = word(args, 3) + row;
  const weights = word(args, 4) + row;
  const totals = word(args, 5) == 0 ? 0 : word(args, 5) + row;
  const divide = word(args, 9) != 0;
  const one = f32x4.splat(1);
  for (let at: usize = 0; at < line >> 1; at += 16, below += STATE, states += STATE) {
    const link = v128.load(coupling + at);
    const weight = weighted ? v128.load(weights + at) : one;
    const sum = v128.load(below);
    let total = totalled ? v128.load(below, 16) : one;
    const divisor = totalled ? f32x4.add(total, v128.load(states, 16)) : one;
    const result = f32x4.add(sum, v128.load(states));
    let value = v128.load(source + at);
    total = f32x4.add(weight, total);
    if (weighted) value = f32x4.mul(weight, value);
    if (sloped) value = f32x4.sub(value, f32x4.mul(total, v128.load(slope + at)));
    v128.store(below, f32x4.mul(link, f32x4.add(sum, value)));
    if (totalled) v128.store(below, f32x4.mul(link, total), 16);
    v128.store(target + at, totalled && divide ? f32x4.div(result, divisor) : result);
    if (weighted && totals != 0) v128.store(totals + at, divisor);
  }
}

function strip(
  args: usize,
  begin: usize,
  end: usize,
  scratch: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  const height = word(args, 7);
  const stride = word(args, 8);
  const line = ((end - begin + 3) >> 2) * STATE;
  const below = scratch + BLOCK * line;
  const tops = below + line;
  const blocks = (height + BLOCK - 1) / BLOCK;
  memory.fill(below, 0, 2 * line);

  // Down through all blocks but the last, then up through all.
  for (let turn: usize = 0; turn < 2 * blocks - 1; turn++) {
    const rising = turn >= blocks - 1;
    const block = rising ? 2 * blocks - 2 - turn : turn;
    const rows = min(BLOCK, height - block * BLOCK);
    const first = block * BLOCK * stride + (begin << 2);
    let above = tops + block * line;
    for (let y: usize = 0; y < rows; y++) {
      const states = rising ? scratch + y * line : tops + (block + 1) * line;
      inline.always(descend(args, first + y * stride, above, states, line, sloped, weighted, totalled));
      above = states;
    }
    for (let y = rising ? rows : 0; y-- > 0;)
      inline.always(
        ascend(args, first + y * stride, below, scratch + y * line, line, sloped, weighted, totalled),
      );
  }
}

/** args: as for meanAlongRows */
export function meanAlongColumns(args: usize, begin: usize, end: usize, scratch: usize): void {
  if (begin == end) return;
  const sloped = word(args, 3) != 0;
  const weighted = word(args, 4) != 0;
  if (sloped && weighted) inline.always(strip(args, begin, end, scratch, true, true, true));
  else if (sloped) inline.always(strip(args, begin, end, scratch, true, false, true));
  else if (weighted) inline.always(strip(args, begin, end, scratch, false, true, true));
  else if (word(args, 9) != 0) inline.always(strip(args, begin, end, scratch, false, false, true));
  else inline.always(strip(args, begin, end, scratch, false, false, false));
}
