// What mean.wgsl and scan.wgsl share: a recurrence along lines, made parallel within each line.
//
// A line is cut into chunks of 16 pixels, one thread each. `summarise` reduces a chunk to its effect on the
// recurrence's state, `carry` runs over the summaries, and `finish` redoes each chunk from its true state.
// There is no barrier and no workgroup memory, so registers alone limit how many threads are in flight.
//
// along-x.wgsl or along-y.wgsl says where a chunk lies in memory, in Words of LANES pixels.
// The operation defines `args`, Pixel, `outside`, `loadWord`, `pixelOf` and `storeWord`.

const CHUNK = 16u;
const THREADS = 64u;

struct Place { line: u32, chunk: u32 }

var<private> pixels: array<Pixel, CHUNK>;
// Up to two results for each pixel.
var<private> outputs: array<vec2f, CHUNK>;

fn chunkCount() -> u32 { return (lineLength() + CHUNK - 1u) / CHUNK; }
fn exists(place: Place) -> bool { return place.line < lineCount() && place.chunk < chunkCount(); }
fn summaryIndex(place: Place) -> u32 { return place.chunk * lineCount() + place.line; }

// No load depends on a branch, so all of a chunk's loads can be in flight at once.
fn loadChunk(place: Place) {
  for (var k = 0u; k < CHUNK; k += LANES) {
    let position = place.chunk * CHUNK + k;
    let loaded = loadWord(wordIndex(place.line, min(position, lineLength() - 1u)));
    for (var lane = 0u; lane < LANES; lane++) {
      pixels[k + lane] = pixelOf(loaded, lane);
      if (position + lane >= lineLength()) { pixels[k + lane] = outside(); }
    }
  }
}

fn storeChunk(place: Place) {
  for (var k = 0u; k < CHUNK; k += LANES) {
    let position = place.chunk * CHUNK + k;
    if (position < lineLength()) { storeWord(wordIndex(place.line, position), k); }
  }
}
