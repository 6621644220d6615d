// Weighted sums along one axis, from a table.
// args: target, source, target width, source width, target stride, source stride, taps, first[], weights[]
import { lanesToRows, rowsToLanes, word } from "./lanes";

/** Scratch: 16 bytes for each column of the source and of the target, both padded. */
export function resampleRows(args: usize, begin: usize, end: usize, scratch: usize): void {
  const width = word(args, 2);
  const sourceWidth = word(args, 3);
  const taps = word(args, 6);
  const first = word(args, 7);
  const results = scratch + ((sourceWidth + 3) << 4);
  for (let y = begin; y < end; y += 4) {
    rowsToLanes(word(args, 1) + y * word(args, 5), word(args, 5), scratch, sourceWidth);
    let weight = word(args, 8);
    for (let x: usize = 0; x < width; x++) {
      let sum = f32x4.splat(0);
      let at = scratch + (inline.always(word(first, x)) << 4);
      for (const last = weight + (taps << 2); weight < last; weight += 4, at += 16) {
        sum = f32x4.add(sum, f32x4.mul(v128.load(at), v128.load32_splat(weight)));
      }
      v128.store(results + (x << 4), sum);
    }
    lanesToRows(results, word(args, 0) + y * word(args, 4), word(args, 4), width);
  }
}

/** Sixteen columns at a time, which a stride always allows. */
export function resampleColumns(args: usize, begin: usize, end: usize): void {
  const bytes = word(args, 2) << 2;
  const stride = word(args, 5);
  const taps = word(args, 6);
  for (let y = begin; y < end; y++) {
    const target = word(args, 0) + y * word(args, 4);
    const source = word(args, 1) + word(word(args, 7), y) * stride;
    const weights = word(args, 8) + ((y * taps) << 2);
    const last = weights + (taps << 2);
    for (let offset: usize = 0; offset < bytes; offset += 64) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let at = source + offset, next = weights; next < last; next += 4, at += stride) {
        const weight = v128.load32_splat(next);
        a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
        b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
        c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
        d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
      }
      v128.store(target + offset, a);
      v128.store(target + offset, b, 16);
      v128.store(target + offset, c, 32);
      v128.store(target + offset, d, 48);
    }
  }
}
