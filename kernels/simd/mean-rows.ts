// The exponential mean along x, four rows at a time. The forward recurrence leaves a record for each column
// in scratch; the backward one adds the other side and divides. Turning the blocks costs nothing, as the
// recurrences wait on their own latency. Scratch: RECORD bytes a column.
import { transpose, word } from "./lanes";

const VALUE: usize = 0;
const COUPLING: usize = 16;
const SUM: usize = 32;
const WEIGHT: usize = 48;
const SLOPE: usize = 64;
const RECORD: usize = 80;

function forward(
  source: usize,
  coupling: usize,
  slope: usize,
  width: usize,
  stride: usize,
  scratch: usize,
  sloped: bool,
): void {
  const one = f32x4.splat(1);
  let sum = f32x4.splat(0);
  let weight = sum;
  let record = scratch;
  for (let offset: usize = 0; offset < width << 2; offset += 16) {
    inline.always(transpose(source + offset, stride, record + VALUE, RECORD));
    inline.always(transpose(coupling + offset, stride, record + COUPLING, RECORD));
    if (sloped) inline.always(transpose(slope + offset, stride, record + SLOPE, RECORD));
    for (let lane = 0; lane < 4; lane++, record += RECORD) {
      const link = v128.load(record, COUPLING);
      let value = v128.load(record, VALUE);
      weight = f32x4.mul(link, weight);
      if (sloped) value = f32x4.add(value, f32x4.mul(weight, v128.load(record, SLOPE)));
      sum = f32x4.add(value, f32x4.mul(link, sum));
      weight = f32x4.add(one, weight);
      v128.store(record, sum, SUM);
      v128.store(record, weight, WEIGHT);
    }
  }
}

function backward(
  target: usize,
  width: usize,
  stride: usize,
  scratch: usize,
  sloped: bool,
  divide: bool,
): void {
  const one = f32x4.splat(1);
  let sum = f32x4.splat(0);
  let weight = sum;
  for (let x = width; x-- > 0;) {
    const record = scratch + x * RECORD;
    const link = v128.load(record, COUPLING);
    let value = v128.load(record, VALUE);
    let result = f32x4.add(sum, v128.load(record, SUM));
    if (divide) result = f32x4.div(result, f32x4.add(weight, v128.load(record, WEIGHT)));
    weight = f32x4.add(one, weight);
    if (sloped) value = f32x4.sub(value, f32x4.mul(weight, v128.load(record, SLOPE)));
    sum = f32x4.mul(link, f32x4.add(sum, value));
    weight = f32x4.mul(link, weight);
    v128.store(record, result, SUM);
    if ((x & 3) == 0) inline.always(transpose(record + SUM, RECORD, target + (x << 2), stride));
  }
}

/** args: target, source, coupling, slope or 0, width, height, stride, divide */
export function meanAlongRows(args: usize, begin: usize, end: usize, scratch: usize): void {
  const width = word(args, 4);
  const stride = word(args, 6);
  const divide = word(args, 7) != 0;
  for (let y = begin; y < end; y += 4) {
    const target = word(args, 0) + y * stride;
    const source = word(args, 1) + y * stride;
    const coupling = word(args, 2) + y * stride;
    if (word(args, 3) != 0) {
      inline.always(forward(source, coupling, word(args, 3) + y * stride, width, stride, scratch, true));
      inline.always(backward(target, width, stride, scratch, true, divide));
    } else {
      inline.always(forward(source, coupling, 0, width, stride, scratch, false));
      inline.always(backward(target, width, stride, scratch, false, divide));
    }
  }
}
