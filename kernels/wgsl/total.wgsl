// One round of a sum: folds a plane onto `folded` values. Neighbouring threads read neighbouring values, and
// the order of the additions is fixed, so the total is the same on every run.

struct Arguments { width: u32, height: u32, folded: u32 }

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> source: array<f32>;
@group(0) @binding(2) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(128)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= args.folded) { return; }
  let pitch = pitchOf(args.width);
  var sum = 0.0;
  for (var at = id.x; at < pitch * args.height; at += args.folded) {
    if (at % pitch < args.width) { sum += source[at]; }
  }
  result[id.x] = sum;
}
