// A disc is a stack of row spans, and a span is the difference of two running sums.
import { word } from "./lanes";

function addSpanAt(target: usize, sums: usize, x: i32, half: i32, width: i32): void {
  const before = x - half - 1;
  const span =
    load<f32>(sums + (min(x + half, width - 1) << 2)) - (before < 0 ? 0 : load<f32>(sums + (before << 2)));
  store<f32>(target + (x << 2), load<f32>(target + (x << 2)) + span);
}

function addSpans(target: usize, sums: usize, half: i32, width: i32): void {
  let x = 0;
  for (; x <= half && x < width; x++) addSpanAt(target, sums, x, half, width);
  for (; x + half + 4 <= width; x += 4) {
    const span = f32x4.sub(v128.load(sums + ((x + half) << 2)), v128.load(sums + ((x - half - 1) << 2)));
    v128.store(target + (x << 2), f32x4.add(v128.load(target + (x << 2)), span));
  }
  for (; x < width; x++) addSpanAt(target, sums, x, half, width);
}

/** args: target, running sums, width, height, stride, radius */
export function discSum(args: usize, begin: i32, end: i32): void {
  const width = <i32>word(args, 2);
  const height = <i32>word(args, 3);
  const stride = word(args, 4);
  const radius = <i32>word(args, 5);
  for (let y = begin; y < end; y++) {
    const target = word(args, 0) + y * stride;
    memory.fill(target, 0, stride);
    for (let row = max(0, y - radius); row <= min(height - 1, y + radius); row++) {
      const half = <i32>sqrt<f64>(radius * radius - (row - y) * (row - y));
      addSpans(target, word(args, 1) + row * stride, half, width);
    }
  }
}
