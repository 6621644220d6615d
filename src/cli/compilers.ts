import { setFlagsFromString } from "node:v8";
import type { Size } from "../core/raster";

/** A solve this small is over before optimised JavaScript would repay its compiling. */
const MOST_PIXELS = 2e6;

/**
 * For a process that solves once. V8's optimising compiler runs on further threads, which take cores from
 * the solver's, so a small solve's JavaScript is left as it is. Returns the way back.
 */
export function spareCoresForSolve(inputs: readonly Size[]): () => void {
  if (inputs.every(({ width, height }) => width * height <= MOST_PIXELS)) setFlagsFromString("--no-opt");
  return () => setFlagsFromString("--opt");
}
