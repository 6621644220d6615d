import { word } from "./lanes";

/** Sums in float64, on one thread, so that the order is fixed. args: target, source, width, height, stride */
export function total(args: usize): void {
  const bytes = word(args, 2) << 2;
  let low = f64x2.splat(0);
  let high = low;
  let rest: f64 = 0;
  for (let y: usize = 0; y < word(args, 3); y++) {
    const row = word(args, 1) + y * word(args, 4);
    let at: usize = 0;
    for (; at + 16 <= bytes; at += 16) {
      low = f64x2.add(low, f64x2.promote_low_f32x4(v128.load64_zero(row + at)));
      high = f64x2.add(high, f64x2.promote_low_f32x4(v128.load64_zero(row + at, 8)));
    }
    for (; at < bytes; at += 4) rest += load<f32>(row + at);
  }
  const sum = f64x2.add(low, high);
  store<f32>(word(args, 0), <f32>(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + rest));
}
