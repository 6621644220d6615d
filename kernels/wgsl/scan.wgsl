// Running sums and maxima, on lines.wgsl. A period is a whole number of chunks.
// The engine defines MAXIMUM and REVERSE.

struct Arguments { width: u32, height: u32, period: u32 }
struct Pixel { value: f32 }

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> source: array<Word>;
// First each chunk's own total, then the total of all that comes before it.
@group(0) @binding(2) var<storage, read_write> summaries: array<f32>;
@group(0) @binding(3) var<storage, read_write> result: array<Word>;

const LOWEST = -0x1.fffffep+127f;
const NOTHING = select(0f, LOWEST, MAXIMUM);

fn outside() -> Pixel { return Pixel(NOTHING); }
fn loadWord(index: u32) -> vec4f { return vec4f(source[index]); }
fn pixelOf(loaded: vec4f, lane: u32) -> Pixel { return Pixel(loaded[lane]); }
fn storeWord(index: u32, k: u32) { result[index] = wordFrom(k, 0); }
fn inOrder(done: u32, count: u32) -> u32 { return select(done, count - 1u - done, REVERSE); }

fn join(a: f32, b: f32) -> f32 {
  if (MAXIMUM) { return max(a, b); }
  return a + b;
}

@compute @workgroup_size(GROUP.x, GROUP.y)
fn summarise(@builtin(global_invocation_id) id: vec3u) {
  let place = placeOf(id);
  if (!exists(place)) { return; }
  loadChunk(place);
  var running = NOTHING;
  for (var done = 0u; done < CHUNK; done++) { running = join(running, pixels[inOrder(done, CHUNK)].value); }
  summaries[summaryIndex(place)] = running;
}

// One thread for each line (x) and period (y).
@compute @workgroup_size(THREADS)
fn carry(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= lineCount()) { return; }
  let first = id.y * (args.period / CHUNK);
  let chunks = min(args.period / CHUNK, chunkCount() - first);
  var running = NOTHING;
  for (var done = 0u; done < chunks; done++) {
    let at = summaryIndex(Place(id.x, first + inOrder(done, chunks)));
    let own = summaries[at];
    summaries[at] = running;
    running = join(running, own);
  }
}

@compute @workgroup_size(GROUP.x, GROUP.y)
fn finish(@builtin(global_invocation_id) id: vec3u) {
  let place = placeOf(id);
  if (!exists(place)) { return; }
  loadChunk(place);
  let before = summaries[summaryIndex(place)];
  var running = NOTHING;
  for (var done = 0u; done < CHUNK; done++) {
    let k = inOrder(done, CHUNK);
    running = join(running, pixels[k].value);
    outputs[k].x = join(before, running);
  }
  storeChunk(place);
}
