// A thread takes as long to start, and to map its pages, as the program takes to load and to read its files.
import type { Engine } from "../core/engine/engine";
import { openCpuEngine } from "../engines/cpu/engine";
import { nodeThreads } from "./threads";

let opened: Promise<Engine> | undefined;

/** Opens the CPU engine now, with the default threads, for the next solver to take. */
export function openCpuEngineAhead(): void {
  opened = openCpuEngine(nodeThreads());
}

export function takeCpuEngine(threads?: number): Promise<Engine> {
  const engine = threads === undefined ? opened : undefined;
  opened = undefined;
  return engine ?? openCpuEngine(nodeThreads(threads));
}
