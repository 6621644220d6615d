// The loops of src/model/effect.ts, each over one row of float32.
import { addLanes } from "./samples";

function isBetween(pixel: usize, before: usize, after: usize, gap: f64): bool {
  const first = <f64>load<f32>(pixel) - load<f32>(pixel - before);
  const second = <f64>load<f32>(pixel + after) - load<f32>(pixel);
  return abs(first) > gap && abs(second) > gap && first * second > 0;
}

function liesApart(values: v128, before: usize, after: usize, gap: v128): v128 {
  return v128.and(
    f32x4.ge(f32x4.abs(f32x4.sub(values, v128.load(before))), gap),
    f32x4.ge(f32x4.abs(f32x4.sub(values, v128.load(after))), gap),
  );
}

/** `up` and `down` are the bytes to the rows above and below, or 0 at the border. */
export function countFlying(row: usize, width: i32, up: usize, down: usize, share: f64, leastSize: f64): i32 {
  // Nearly every pixel fails a quick test, which must miss none for its rounding.
  const quickShare = f32x4.splat(<f32>(0.99 * share));
  let count = 0;
  for (let start = 0; start < width; start += 4) {
    const at = row + 4 * start;
    const values = v128.load(at);
    const least = f32x4.mul(f32x4.abs(values), quickShare);
    const passes = v128.or(
      liesApart(values, at - 4, at + 4, least),
      liesApart(values, at - up, at + down, least),
    );
    for (let lanes = i32x4.bitmask(passes); lanes; lanes &= lanes - 1) {
      const x = start + ctz(lanes);
      if (x >= width) break;
      const pixel = row + 4 * x;
      const gap = share * max<f64>(abs(load<f32>(pixel)), leastSize);
      const isInner = x > 0 && x < width - 1;
      if ((isInner && isBetween(pixel, 4, 4, gap)) || isBetween(pixel, up, down, gap)) count++;
    }
  }
  return count;
}

/** Adds to three float64 at `sums`: the values given, those of them that moved, and the holes that were filled. */
export function countChanges(
  given: usize,
  solved: usize,
  width: i32,
  valueScale: f64,
  share: f64,
  leastSize: f64,
  sums: usize,
): void {
  store<f32>(given + 4 * width, NaN);
  store<f32>(solved + 4 * width, NaN);
  const infinity = f64x2.splat(Infinity);
  const scales = f64x2.splat(valueScale);
  const shares = f64x2.splat(share);
  const leastSizes = f64x2.splat(leastSize);
  let measured = i64x2.splat(0);
  let moved = i64x2.splat(0);
  let filled = i64x2.splat(0);
  for (let x = 0; x < width; x += 2) {
    const before = f64x2.promote_low_f32x4(v128.load(given + 4 * x));
    const after = f64x2.div(f64x2.promote_low_f32x4(v128.load(solved + 4 * x)), scales);
    const isGiven = f64x2.lt(f64x2.abs(before), infinity);
    const bar = f64x2.mul(shares, f64x2.pmax(f64x2.abs(before), leastSizes));
    measured = i64x2.sub(measured, isGiven);
    moved = i64x2.sub(moved, f64x2.gt(f64x2.abs(f64x2.sub(after, before)), bar));
    filled = i64x2.sub(filled, v128.andnot(f64x2.lt(f64x2.abs(after), infinity), isGiven));
  }
  addLanes(sums, measured);
  addLanes(sums + 8, moved);
  addLanes(sums + 16, filled);
}
