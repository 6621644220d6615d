// The exponential edge-aware mean, on lines.wgsl. A state is a weighted sum and its weight; one runs forward
// and one backward. The engine defines SLOPED, WEIGHTED, NORMALISED and TOTALLED.

struct Arguments { width: u32, height: u32 }
struct Pixel { value: f32, coupling: f32, slope: f32, weight: f32 }
struct Summary {
  // Forward and backward: first the state that leaves the chunk if none enters, then the one that enters.
  states: array<vec2f, 2>,
  // The product of the chunk's couplings, and the sum of its slopes.
  coupling: f32,
  rise: f32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> source: array<Word>;
@group(0) @binding(2) var<storage, read> couplings: array<Word>;
@group(0) @binding(3) var<storage, read> slopes: array<Word>;
@group(0) @binding(4) var<storage, read> weights: array<Word>;
@group(0) @binding(5) var<storage, read_write> summaries: array<Summary>;
@group(0) @binding(6) var<storage, read_write> result: array<Word>;
@group(0) @binding(7) var<storage, read_write> totalWeights: array<Word>;

fn outside() -> Pixel { return Pixel(0, 0, 0, 0); }

fn loadWord(index: u32) -> mat4x4f {
  var loaded = mat4x4f(vec4f(source[index]), vec4f(couplings[index]), vec4f(0), vec4f(1));
  if (SLOPED) { loaded[2] = vec4f(slopes[index]); }
  if (WEIGHTED) { loaded[3] = vec4f(weights[index]); }
  return loaded;
}

fn pixelOf(loaded: mat4x4f, lane: u32) -> Pixel {
  return Pixel(loaded[0][lane], loaded[1][lane], loaded[2][lane], loaded[3][lane]);
}

fn storeWord(index: u32, k: u32) {
  result[index] = wordFrom(k, 0);
  if (TOTALLED) { totalWeights[index] = wordFrom(k, 1); }
}

// The state on the far side of a link.
fn across(state: vec2f, coupling: f32, rise: f32) -> vec2f {
  return coupling * vec2f(select(state.x, state.x + state.y * rise, SLOPED), state.y);
}

fn stepForward(state: vec2f, pixel: Pixel) -> vec2f {
  return across(state, pixel.coupling, pixel.slope) + pixel.weight * vec2f(pixel.value, 1);
}

fn stepBackward(state: vec2f, pixel: Pixel) -> vec2f {
  return across(state + pixel.weight * vec2f(pixel.value, 1), pixel.coupling, -pixel.slope);
}

@compute @workgroup_size(GROUP.x, GROUP.y)
fn summarise(@builtin(global_invocation_id) id: vec3u) {
  let place = placeOf(id);
  if (!exists(place)) { return; }
  loadChunk(place);
  var forward = vec2f();
  var backward = vec2f();
  var coupling = 1.0;
  var rise = 0.0;
  for (var k = 0u; k < CHUNK; k++) {
    forward = stepForward(forward, pixels[k]);
    backward = stepBackward(backward, pixels[CHUNK - 1u - k]);
    coupling *= pixels[k].coupling;
    rise += pixels[k].slope;
  }
  summaries[summaryIndex(place)] = Summary(array(forward, backward), coupling, rise);
}

// One thread for each line (x) and direction (y).
@compute @workgroup_size(THREADS)
fn carry(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= lineCount()) { return; }
  let backward = id.y == 1u;
  let chunks = chunkCount();
  var state = vec2f();
  for (var done = 0u; done < chunks; done++) {
    let at = summaryIndex(Place(id.x, select(done, chunks - 1u - done, backward)));
    let own = summaries[at].states[id.y];
    summaries[at].states[id.y] = state;
    state = own + across(state, summaries[at].coupling, select(1.0, -1.0, backward) * summaries[at].rise);
  }
}

@compute @workgroup_size(GROUP.x, GROUP.y)
fn finish(@builtin(global_invocation_id) id: vec3u) {
  let place = placeOf(id);
  if (!exists(place)) { return; }
  loadChunk(place);
  var state = summaries[summaryIndex(place)].states[0];
  var forward: array<vec2f, CHUNK>;
  for (var k = 0u; k < CHUNK; k++) {
    state = stepForward(state, pixels[k]);
    forward[k] = state;
  }
  state = summaries[summaryIndex(place)].states[1];
  for (var done = 0u; done < CHUNK; done++) {
    let k = CHUNK - 1u - done;
    let both = forward[k] + state;
    state = stepBackward(state, pixels[k]);
    outputs[k] = vec2f(select(both.x, both.x / both.y, NORMALISED), both.y);
  }
  storeChunk(place);
}
