import type { Raster } from "../core/raster";
import { score } from "../core/metrics/scores";

/** Work too heavy for the page's main thread. `WorkerClient.analyse` runs each in the worker. */
export const ANALYSES = {
  score: ({ a, b }: { a: Raster<Float32Array>; b: Raster<Float32Array> }): unknown => score(a, b),
};
