// V8's defaults suit a program that runs for hours beside idle cores. A command runs for seconds, on every core.
// Node's own modules, a thread's start and our bytecode all load slowly once a flag is changed, so flags come last.
import { setFlagsFromString } from "node:v8";
import type { Size } from "../model/raster";

const VERSION = parseInt(process.versions.v8);
/** That of Node 24. A later one might complain of a flag that it has dropped. */
const NEWEST_TRIED = 13;

function set(...flags: string[]): void {
  if (VERSION <= NEWEST_TRIED) for (const flag of flags) setFlagsFromString(`--${flag}`);
}

function without<Result>(flag: string, step: () => Result): Result {
  set(`no-${flag}`);
  try {
    return step();
  } finally {
    set(flag);
  }
}

/** Scripts that `step` loads are compiled whole, and not a function at a time. */
export const compilingEverything = <Result>(step: () => Result): Result => without("lazy", step);

/** WebAssembly that `step` loads is optimised from each function's first call. */
export const optimisingEarly = <Result>(step: () => Result): Result => without("wasm-dynamic-tiering", step);

/** Maps count towards the limit of a heap that is otherwise tiny, so every frame would cost a full collection. */
export function collectRarely(): void {
  set("heap-growing-percent=500", "no-incremental-marking", "semi-space-growth-factor=16");
}

/** Every thread optimises for itself. Unchecked, that takes a third of the time of a batch of small frames. */
export function tuneForManyScenes(): void {
  collectRarely();
  set("max-inlined-bytecode-size-cumulative=100", "no-parallel-scavenge");
  set(VERSION < 12 ? "interrupt-budget=1000000" : "invocation-count-for-turbofan=30000");
}

/** A small file is decoded before its decoder could be optimised, which would then take a core from the solve. */
export function tuneForOneJob(): void {
  collectRarely();
  set("wasm-tiering-budget=50000000");
}

/** A solve this small is over before optimised JavaScript would repay its compiling. */
const MOST_PIXELS = 2e6;

/**
 * V8's optimising compilers run on further threads, which take cores from the solver's. So kernels are compiled once
 * and in full, a small solve does without optimised JavaScript, and a large one inlines little. Returns the way back.
 */
export function spareCoresForSolve(inputs: readonly Size[]): () => void {
  const isSmall = inputs.every(({ width, height }) => width * height <= MOST_PIXELS);
  set("no-liftoff", isSmall ? "no-opt" : "max-inlined-bytecode-size-cumulative=100");
  return () => set("liftoff", "opt");
}
