// The exponential mean along x, four rows at a time. The forward recurrence leaves a record for each column
// in scratch; the backward one adds the other side and divides. Turning the blocks costs little, as the
// recurrences wait on their own latency. Scratch: RECORD bytes a column.
import { transpose, word } from "./lanes";

const VALUE: usize = 0;
const COUPLING: usize = 16;
const SUM: usize = 32;
const TOTAL: usize = 48;
const SLOPE: usize = 64;
const WEIGHT: usize = 80;
const RECORD: usize = 96;

function forward(
  args: usize,
  row: usize,
  scratch: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  const source = word(args, 1) + row;
  const coupling = word(args, 2) + row;
  const slope = word(args, 3) + row;
  const weights = word(args, 4) + row;
  const bytes = word(args, 6) << 2;
  const stride = word(args, 8);
  const one = f32x4.splat(1);
  let sum = f32x4.splat(0);
  let total = sum;
  let record = scratch;
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    inline.always(transpose(source + offset, stride, record + VALUE, RECORD));
    inline.always(transpose(coupling + offset, stride, record + COUPLING, RECORD));
    if (sloped) inline.always(transpose(slope + offset, stride, record + SLOPE, RECORD));
    if (weighted) inline.always(transpose(weights + offset, stride, record + WEIGHT, RECORD));
    for (let lane = 0; lane < 4; lane++, record += RECORD) {
      const link = v128.load(record, COUPLING);
      const weight = weighted ? v128.load(record, WEIGHT) : one;
      let value = v128.load(record, VALUE);
      total = f32x4.mul(link, total);
      if (weighted) value = f32x4.mul(weight, value);
      if (sloped) value = f32x4.add(value, f32x4.mul(total, v128.load(record, SLOPE)));
      sum = f32x4.add(value, f32x4.mul(link, sum));
      total = f32x4.add(weight, total);
      v128.store(record, sum, SUM);
      if (totalled) v128.store(record, total, TOTAL);
    }
  }
}

function backward(
  args: usize,
  row: usize,
  scratch: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  const target = word(args, 0) + row;
  const totals = word(args, 5) == 0 ? 0 : word(args, 5) + row;
  const stride = word(args, 8);
  const divide = word(args, 9) != 0;
  const one = f32x4.splat(1);
  let sum = f32x4.splat(0);
  let total = sum;
  for (let x = word(args, 6); x-- > 0;) {
    const record = scratch + x * RECORD;
    const link = v128.load(record, COUPLING);
    const weight = weighted ? v128.load(record, WEIGHT) : one;
    const divisor = totalled ? f32x4.add(total, v128.load(record, TOTAL)) : one;
    const result = f32x4.add(sum, v128.load(record, SUM));
    let value = v128.load(record, VALUE);
    total = f32x4.add(weight, total);
    if (weighted) value = f32x4.mul(weight, value);
    if (sloped) value = f32x4.sub(value, f32x4.mul(total, v128.load(record, SLOPE)));
    sum = f32x4.mul(link, f32x4.add(sum, value));
    total = f32x4.mul(link, total);
    v128.store(record, totalled && divide ? f32x4.div(result, divisor) : result, SUM);
    if (weighted) v128.store(record, divisor, TOTAL);
    if ((x & 3) != 0) continue;
    inline.always(transpose(record + SUM, RECORD, target + (x << 2), stride));
    if (weighted && totals != 0) inline.always(transpose(record + TOTAL, RECORD, totals + (x << 2), stride));
  }
}

function rows(
  args: usize,
  begin: usize,
  end: usize,
  scratch: usize,
  sloped: bool,
  weighted: bool,
  totalled: bool,
): void {
  for (let y = begin; y < end; y += 4) {
    inline.always(forward(args, y * word(args, 8), scratch, sloped, weighted, totalled));
    inline.always(backward(args, y * word(args, 8), scratch, sloped, weighted, totalled));
  }
}

/** args: target, source, coupling, slope or 0, weight or 0, total weight or 0, width, height, stride, divide */
export function meanAlongRows(args: usize, begin: usize, end: usize, scratch: usize): void {
  const sloped = word(args, 3) != 0;
  const weighted = word(args, 4) != 0;
  // Each case is its own copy, so that no loop tests for it. A plain sum needs no total of its weights.
  if (sloped && weighted) inline.always(rows(args, begin, end, scratch, true, true, true));
  else if (sloped) inline.always(rows(args, begin, end, scratch, true, false, true));
  else if (weighted) inline.always(rows(args, begin, end, scratch, false, true, true));
  else if (word(args, 9) != 0) inline.always(rows(args, begin, end, scratch, false, false, true));
  else inline.always(rows(args, begin, end, scratch, false, false, false));
}
