// Runs kernels/pixels: the loops of reading, writing and measuring. In JavaScript, each thread would run them slowly
// until it had compiled them for itself. They take a block at a time, so their memory does not grow with a map.
import { pixels } from "#kernels";
import type { Samples } from "./raster";
import { embeddedModule } from "./wasm";

/** The kernels say what each takes. */
type Loops = Record<
  | "adler32"
  | "countChanges"
  | "countFlying"
  | "decode"
  | "deflateBlock"
  | "filterRows"
  | "findSteps"
  | "quantise"
  | "sort"
  | "sumErrors"
  | "sumRatios"
  | "survey"
  | "unfilterRows",
  (...parameters: number[]) => number
>;

const PAGE_BYTES = 1 << 16;
/** Room for four of the longest rows of a picture. */
export const BUFFER_BYTES = 1 << 21;
/** The addresses of three buffers, with a page between them for the loops to overrun. */
export const [FIRST, SECOND, THIRD] = [0, 1, 2].map(
  (at) => 2 * PAGE_BYTES + at * (BUFFER_BYTES + PAGE_BYTES),
);
/** In samples. A block stays in the processor's cache. */
export const BLOCK = 1 << 14;

function start() {
  const memory = new WebAssembly.Memory({ initial: 1 + (THIRD + BUFFER_BYTES) / PAGE_BYTES });
  const { exports } = new WebAssembly.Instance(embeddedModule(pixels), { env: { memory } });
  const { buffer } = memory;
  return {
    loops: exports as Loops,
    bytes: new Uint8Array(buffer),
    integers: new Int32Array(buffer),
    floats: new Float32Array(buffer),
    doubles: new Float64Array(buffer),
  };
}

let started: ReturnType<typeof start> | undefined;

/** The loops, and views of their memory. A thread has one memory, so leave nothing in it across an `await`. */
export const pixelLoops = (): ReturnType<typeof start> => (started ??= start());

/** Puts each block of the samples in the first buffer, as float64 with a NaN after the last, and calls `visit`. */
export function inBlocks(samples: Samples, visit: (length: number, from: number) => void): void {
  const { doubles } = pixelLoops();
  for (let from = 0; from < samples.length; from += BLOCK) {
    const block = samples.subarray(from, from + BLOCK);
    doubles.set(block, FIRST / 8);
    doubles[FIRST / 8 + block.length] = NaN;
    visit(block.length, from);
  }
}
