// A fresh solve would spend a quarter of its time compiling its formulas. People repeat their commands, so each task
// keeps those that it last needed, and another thread compiles them while the command loads and reads its files.
import { deserialize, serialize } from "node:v8";
import { type Formulas, type Machine, startMachine, type Threads } from "../compute/cpu/machine";
import { KeptFile } from "./kept-file";

/** Enough for a task under all of its presets. Each costs the other thread about a millisecond. */
const MOST_KEPT = 96;

export function startMachineFor(task: string, bundle: string, threads: Threads): Machine {
  const file = new KeptFile(bundle, task);
  const kept = file.read();
  const known: Formulas = kept ? (deserialize(kept) as Formulas) : new Map();
  const machine = startMachine(threads, known);
  process.on("exit", (code) => {
    const hasNew = [...machine.used.keys()].some((key) => !known.has(key));
    if (code === 0 && hasNew)
      file.write(() => serialize(new Map([...new Map([...machine.used, ...known])].slice(0, MOST_KEPT))));
  });
  return machine;
}
