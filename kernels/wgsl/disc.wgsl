// A disc is a stack of row spans, and a span is the difference of two running sums.
// One thread a pixel, for the rows from `top` to before `bottom`.

struct Arguments { width: i32, height: i32, radius: i32, top: i32, bottom: i32 }

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> rowSums: array<f32>;
@group(0) @binding(2) var<storage, read_write> result: array<f32>;

// A GPU's square root may be off in the last place, which would cost a pixel of the span.
fn wholeRoot(square: u32) -> i32 {
  let root = u32(sqrt(f32(square)) + 0.5);
  return i32(root) - i32(root * root > square);
}

@compute @workgroup_size(32, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let x = i32(id.x);
  let y = i32(id.y) + args.top;
  if (x >= args.width || y >= args.bottom) { return; }
  let pitch = i32(pitchOf(u32(args.width)));
  var sum = 0.0;
  for (var row = max(0, y - args.radius); row <= min(args.height - 1, y + args.radius); row++) {
    let half = wholeRoot(u32(args.radius + row - y) * u32(args.radius - row + y));
    var span = rowSums[row * pitch + min(x + half, args.width - 1)];
    if (x > half) { span -= rowSums[row * pitch + x - half - 1]; }
    sum += span;
  }
  result[y * pitch + x] = sum;
}
