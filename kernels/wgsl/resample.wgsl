// Weighted sums along one axis, from a table. One thread a target pixel. The engine defines ALONG_X.

struct Arguments { width: u32, height: u32, sourceWidth: u32, count: u32 }

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> source: array<f32>;
@group(0) @binding(2) var<storage, read> first: array<u32>;
@group(0) @binding(3) var<storage, read> weights: array<f32>;
@group(0) @binding(4) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(32, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= args.width || id.y >= args.height) { return; }
  let along = select(id.y, id.x, ALONG_X);
  let stride = select(pitchOf(args.sourceWidth), 1u, ALONG_X);
  let start = select(id.x, id.y * pitchOf(args.sourceWidth), ALONG_X) + first[along] * stride;
  var sum = 0.0;
  for (var k = 0u; k < args.count; k++) { sum += weights[along * args.count + k] * source[start + k * stride]; }
  result[id.y * pitchOf(args.width) + id.x] = sum;
}
