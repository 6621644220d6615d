import { simd } from "#kernels";
import { embeddedModule } from "../../model/wasm";
import type { CompiledFormula } from "./compile/formula";
import { INITIAL_PAGES, MAX_PAGES } from "./heap";
import type { CpuWorkerSetup } from "./worker";

/** How to start further threads, where memory can be shared. */
export interface Threads {
  /** The caller's own included. */
  readonly count: number;
  /** Runs `new CpuWorker(setup).serve()` on a new thread. Nothing waits for it to start. */
  start(setup: CpuWorkerSetup): { stop(): Promise<unknown> };
}

/** By their programs' keys, in the order of first use. */
export type Formulas = ReadonlyMap<string, CompiledFormula>;

/** What one CPU engine runs on. It can be started before the engine's own code has loaded. */
export interface Machine {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly threads: number;
  /** Those that an earlier machine with several threads used. This one's second thread compiles them as it starts. */
  readonly known: Formulas;
  readonly used: Map<string, CompiledFormula>;
  readonly stop: () => Promise<void>;
}

export function startMachine(threads?: Threads, known: Formulas = new Map()): Machine {
  const count = threads?.count ?? 1;
  const shared = count > 1;
  const module = embeddedModule(shared ? simd.shared : simd.unshared);
  const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared });
  // V8 shares the machine code of equal modules, for as long as one of them lives.
  const ahead = [...known.values()].map((formula) => new WebAssembly.Module(formula.binary));
  const others = threads
    ? Array.from({ length: count - 1 }, (_, index) =>
        threads.start({ module, memory, thread: index + 1, ahead: index === 0 ? ahead : [] }),
      )
    : [];
  const stop = async () => void (await Promise.all(others.map((thread) => thread.stop())));
  return { module, memory, threads: count, known, used: new Map(), stop };
}
