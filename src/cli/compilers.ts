import { setFlagsFromString } from "node:v8";
import type { Size } from "../core/raster";

/** A solve this small is over before optimised JavaScript would repay its compiling. */
const MOST_PIXELS = 2e6;

/**
 * For a process that solves once. V8's optimising compiler runs on further threads, which take cores from the
 * solver's. So a small solve does without it, and a large one inlines little. Returns the way to turn it back on.
 */
export function spareCoresForSolve(inputs: readonly Size[]): () => void {
  const isSmall = inputs.every(({ width, height }) => width * height <= MOST_PIXELS);
  setFlagsFromString(isSmall ? "--no-opt" : "--max-inlined-bytecode-size-cumulative=100");
  return () => setFlagsFromString("--opt");
}
