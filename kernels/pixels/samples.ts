// Loops over samples of any type, which arrive as float64 with a NaN after the last.

/** Updates six float64 at `found`: the zeros, the finite values, the two least values and the two greatest. */
export function survey(samples: usize, length: i32, found: usize): void {
  let min = load<f64>(found, 16);
  let aboveMin = load<f64>(found, 24);
  let max = load<f64>(found, 32);
  let belowMax = load<f64>(found, 40);
  let zeros = i64x2.splat(0);
  let finite = i64x2.splat(0);
  const end = samples + 8 * length;
  for (let at = samples; at < end;) {
    const least = f64x2.splat(min);
    const low = f64x2.splat(aboveMin);
    const greatest = f64x2.splat(max);
    const high = f64x2.splat(belowMax);
    let lanes = 0;
    for (; at < end && !lanes; at += 16) {
      const values = v128.load(at);
      const isFinite = f64x2.lt(f64x2.abs(values), f64x2.splat(Infinity));
      zeros = i64x2.sub(zeros, f64x2.eq(values, f64x2.splat(0)));
      finite = i64x2.sub(finite, isFinite);
      const isLow = v128.and(f64x2.lt(values, low), f64x2.ne(values, least));
      const isHigh = v128.and(f64x2.gt(values, high), f64x2.ne(values, greatest));
      lanes = i64x2.bitmask(v128.and(isFinite, v128.or(isLow, isHigh)));
    }
    for (; lanes; lanes &= lanes - 1) {
      const value = load<f64>(at - 16 + 8 * ctz(lanes));
      if (value < aboveMin && value != min) {
        aboveMin = value < min ? min : value;
        if (value < min) min = value;
      }
      if (value > belowMax && value != max) {
        belowMax = value > max ? max : value;
        if (value > max) max = value;
      }
    }
  }
  addLanes(found, zeros);
  addLanes(found + 8, finite);
  store<f64>(found, min, 16);
  store<f64>(found, aboveMin, 24);
  store<f64>(found, max, 32);
  store<f64>(found, belowMax, 40);
}

export function addLanes(sum: usize, counts: v128): void {
  store<f64>(sum, load<f64>(sum) + <f64>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)));
}

/** To float32. A code that equals one of the four float64 at `markers`, or is not below `limit`, becomes NaN. */
export function decode(
  codes: usize,
  length: i32,
  values: usize,
  offset: f64,
  divisor: f64,
  limit: f64,
  markers: usize,
): void {
  const first = v128.load64_splat(markers);
  const second = v128.load64_splat(markers, 8);
  const third = v128.load64_splat(markers, 16);
  const fourth = v128.load64_splat(markers, 24);
  const offsets = f64x2.splat(offset);
  const divisors = f64x2.splat(divisor);
  const limits = f64x2.splat(limit);
  const missing = f64x2.splat(NaN);
  for (let i = 0; i < length; i += 2) {
    const code = v128.load(codes + 8 * i);
    const isMarker = v128.or(
      v128.or(f64x2.eq(code, first), f64x2.eq(code, second)),
      v128.or(f64x2.eq(code, third), f64x2.eq(code, fourth)),
    );
    const isValue = v128.andnot(f64x2.lt(f64x2.abs(code), limits), isMarker);
    const value = v128.bitselect(f64x2.div(f64x2.sub(code, offsets), divisors), missing, isValue);
    v128.store64_lane(values + 4 * i, f32x4.demote_f64x2_zero(value), 0);
  }
}

/**
 * To 32-bit codes, of a type that runs from `min` to `max`. `missing` is NaN if no code is free for it. Returns how
 * many values were moved off that code, or −1 if one does not fit between `lowest` and `highest`.
 */
export function quantise(
  values: usize,
  length: i32,
  codes: usize,
  offset: f64,
  divisor: f64,
  lowest: f64,
  highest: f64,
  missing: f64,
  min: f64,
  max: f64,
): i32 {
  let moved = 0;
  for (let i = 0; i < length; i++) {
    const value = load<f64>(values + 8 * i);
    const exact = value * divisor + offset;
    let code = floor(exact + 0.5);
    if (!(code >= lowest && code <= highest)) {
      if (isFinite(value) || isNaN(missing)) return -1;
      code = missing;
    } else if (code == missing) {
      code += code == max || (exact < code && code > min) ? -1 : 1;
      moved++;
    }
    // This sum has the code in its low bits, whether that is signed or not.
    store<i32>(codes + 4 * i, <i32>reinterpret<i64>(code + 6755399441055744.0));
  }
  return moved;
}

const STARTS = memory.data(4 * 256);

/** Bits that are in the order of the numbers. */
function keyOf(bits: i64): u64 {
  return bits ^ ((bits >> 63) | i64.MIN_VALUE);
}

/** A radix sort, back and forth between the two places. Returns the one where it ends. */
export function sort(samples: usize, length: i32, spare: usize): usize {
  const first = keyOf(load<i64>(samples));
  let differing: u64 = 0;
  for (let i = 0; i < length; i++) differing |= keyOf(load<i64>(samples + 8 * i)) ^ first;
  for (let shift: u64 = 0; shift < 64; shift += 8) {
    if (!(<u8>(differing >> shift))) continue;
    memory.fill(STARTS, 0, 4 * 256);
    for (let i = 0; i < length; i++) {
      const slot = STARTS + 4 * <usize>(<u8>(keyOf(load<i64>(samples + 8 * i)) >> shift));
      store<u32>(slot, load<u32>(slot) + 8);
    }
    for (let slot = STARTS, start = spare; slot < STARTS + 4 * 256; slot += 4) {
      const bytes = load<u32>(slot);
      store<usize>(slot, start);
      start += bytes;
    }
    for (let i = 0; i < length; i++) {
      const bits = load<i64>(samples + 8 * i);
      const slot = STARTS + 4 * <usize>(<u8>(keyOf(bits) >> shift));
      const to = load<usize>(slot);
      store<i64>(to, bits);
      store<usize>(slot, to + 8);
    }
    const sorted = spare;
    spare = samples;
    samples = sorted;
  }
  return samples;
}
