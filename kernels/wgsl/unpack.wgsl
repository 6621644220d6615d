// One channel of interleaved samples into `rows` rows of a plane, from row `top`.
// The engine defines FLOAT and SIGNED.

struct Arguments { width: u32, top: u32, rows: u32, channels: u32, channel: u32, sampleBytes: u32, missing: f32 }

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> words: array<u32>;
@group(0) @binding(2) var<storage, read_write> result: array<f32>;

const EXPONENT = 0x7f800000u;

fn decode(byte: u32) -> f32 {
  let word = words[byte / 4u];
  // By the bits, since a comparison may be compiled on the assumption that NaN never occurs.
  if (FLOAT) { return bitcast<f32>(select(word, bitcast<u32>(args.missing), (word & EXPONENT) == EXPONENT)); }
  let spare = 32u - 8u * args.sampleBytes;
  let topmost = word << (spare - 8u * (byte % 4u));
  return select(f32(topmost >> spare), f32(bitcast<i32>(topmost) >> spare), SIGNED);
}

@compute @workgroup_size(32, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= args.width || id.y >= args.rows) { return; }
  let sample = (id.y * args.width + id.x) * args.channels + args.channel;
  result[(args.top + id.y) * pitchOf(args.width) + id.x] = decode(sample * args.sampleBytes);
}
