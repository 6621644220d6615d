import type { EngineChoice, TaskRunner } from "../model/solve-request";
import { type Machine, startMachine } from "../compute/cpu/machine";
import { openRunner } from "../runner/runner";
import { nodeThreads } from "./threads";
import { loadWebGpu } from "./webgpu";

let waiting: Machine | undefined;

/** Leaves a machine with the default threads for the next solver to take. */
export function offerMachine(machine: Machine | undefined): void {
  waiting = machine;
}

export function takeMachine(threads?: number): Machine {
  const machine = threads === undefined ? waiting : undefined;
  waiting = undefined;
  return machine ?? startMachine(nodeThreads(threads));
}

export interface NodeRunnerOptions {
  readonly engine: EngineChoice;
  /** For the CPU engine. By default one for each core, up to eight. */
  readonly threads?: number;
  /** What a solve may hold besides its inputs and its result. A larger one is cut into tiles. */
  readonly memoryBytes?: number;
  /** 0 where so much work is ahead that `auto` should take a GPU from the start. */
  readonly gpuStartMs?: number;
  readonly startsLate?: boolean;
}

export function openNodeRunner({ engine, threads, ...options }: NodeRunnerOptions): Promise<TaskRunner> {
  const gpu = () => loadWebGpu(engine);
  return openRunner({ engine, gpu, startMachine: () => takeMachine(threads), ...options });
}
