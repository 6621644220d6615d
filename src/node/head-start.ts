import { type Machine, startMachine } from "../engines/cpu/machine";
import { nodeThreads } from "./threads";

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
