// `auto` leaves work to the CPU until that has cost as much as starting a GPU would.

/** For opening a device and compiling for it. An assumption: see the estimate in docs/engines.md. */
export const GPU_START_MS = 1000;

/** Roughly, for two cores. It is not measured, so that the same job always takes the same engine. */
export const cpuMsOf = (pixels: number, iterations: number): number =>
  (pixels * (100 + 10 * iterations)) / 1e6;
