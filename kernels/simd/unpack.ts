// One channel of interleaved samples into a float plane.
// args: target, first sample, width, stride, bytes a pixel, sample type, missing (as float bits)
import { word } from "./lanes";

function unpackRow<Sample>(target: usize, source: usize, width: usize, step: usize, missing: f32): void {
  for (const end = target + (width << 2); target < end; target += 4, source += step) {
    const value = <f32>load<Sample>(source);
    store<f32>(target, isFloat<Sample>() && !isFinite<f32>(value) ? missing : value);
  }
}

/** Up to four bytes a pixel, the usual picture. It may read 16 bytes past the row. */
function unpackByteRow(target: usize, source: usize, width: usize, step: usize): void {
  // Indices above 15 select zero, which widens each byte to 32 bits.
  const pick = v128.or(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(<i32>step)), i32x4.splat(0xffffff00));
  for (const end = target + (width << 2); target < end; target += 16, source += step << 2) {
    v128.store(target, f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(source), pick)));
  }
}

function unpackFloatRow(target: usize, source: usize, width: usize, missing: f32): void {
  for (let at: usize = 0; at < width << 2; at += 16) {
    const values = v128.load(source + at);
    const finite = f32x4.lt(f32x4.abs(values), f32x4.splat(Infinity));
    v128.store(target + at, v128.bitselect(values, f32x4.splat(missing), finite));
  }
}

/** The sample types are numbered as in SAMPLE_TYPES of the CPU engine. */
export function unpack(args: usize, begin: usize, end: usize): void {
  const width = word(args, 2);
  const step = word(args, 4);
  const type = word(args, 5);
  const missing = reinterpret<f32>(<u32>word(args, 6));
  for (let y = begin; y < end; y++) {
    const target = word(args, 0) + y * word(args, 3);
    const source = word(args, 1) + y * width * step;
    if (type == 0 && step <= 4) unpackByteRow(target, source, width, step);
    else if (type == 0) unpackRow<u8>(target, source, width, step, missing);
    else if (type == 1) unpackRow<i8>(target, source, width, step, missing);
    else if (type == 2) unpackRow<u16>(target, source, width, step, missing);
    else if (type == 3) unpackRow<i16>(target, source, width, step, missing);
    else if (type == 4) unpackRow<u32>(target, source, width, step, missing);
    else if (type == 5) unpackRow<i32>(target, source, width, step, missing);
    else if (type == 6 && step == 4) unpackFloatRow(target, source, width, missing);
    else if (type == 6) unpackRow<f32>(target, source, width, step, missing);
    else unpackRow<f64>(target, source, width, step, missing);
  }
}
