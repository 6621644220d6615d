// Running sums and maxima. args: target, source, width, height, stride, maximum, reverse, period
import { lanesToRows, rowsToLanes, word } from "./lanes";

function join(a: v128, b: v128, maximum: bool): v128 {
  return maximum ? f32x4.pmax(a, b) : f32x4.add(a, b);
}

/** Scratch: 16 bytes a column. */
export function scanRows(args: usize, begin: usize, end: usize, scratch: usize): void {
  const width = word(args, 2);
  const stride = word(args, 4);
  const maximum = word(args, 5) != 0;
  const reverse = word(args, 6) != 0;
  const period = word(args, 7);
  const step: usize = reverse ? -16 : 16;
  for (let y = begin; y < end; y += 4) {
    rowsToLanes(word(args, 1) + y * stride, stride, scratch, width);
    for (let start: usize = 0; start < width; start += period) {
      const count = min(period, width - start);
      let at = scratch + ((reverse ? start + count - 1 : start) << 4);
      let running = v128.load(at);
      for (let done: usize = 1; done < count; done++) {
        at += step;
        running = inline.always(join(running, v128.load(at), maximum));
        v128.store(at, running);
      }
    }
    lanesToRows(scratch, word(args, 0) + y * stride, stride, width);
  }
}

export function scanColumns(args: usize, begin: usize, end: usize): void {
  const height = word(args, 3);
  const stride = word(args, 4);
  const maximum = word(args, 5) != 0;
  const reverse = word(args, 6) != 0;
  const period = word(args, 7);
  for (let done: usize = 0; done < height; done++) {
    const y = reverse ? height - 1 - done : done;
    const target = word(args, 0) + y * stride;
    const source = word(args, 1) + y * stride;
    const previous = reverse ? target + stride : target - stride;
    const restarts = done == 0 || (reverse ? y + 1 : y) % period == 0;
    for (let at = begin << 2; at < end << 2; at += 16) {
      const value = v128.load(source + at);
      v128.store(
        target + at,
        restarts ? value : inline.always(join(v128.load(previous + at), value, maximum)),
      );
    }
  }
}
