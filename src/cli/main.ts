// A thread takes as long to start, and to map its pages, as the commands take to load and to read their files.
// So this small bundle starts the threads first. A batch's threads run it too, to share the commands' bytecode.
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { nodeThreads } from "../node/threads";
import { startMachineFor } from "./kept-formulas";
import { loadBundle } from "./load-bundle";
import type * as Program from "./program";
import { optimisingEarly } from "../node/v8";

const args = process.argv.slice(2);
// Only a guess, made before the flags are parsed: a wrong one costs a little time and nothing else.
const writes = args.some((argument) => /^(-o|--output)/.test(argument));
const solves =
  args[0] === "run" || (writes && !["batch", "convert", "merge", "evaluate", "figure"].includes(args[0]));
const usesDefaultThreads = !args.some((argument) => /^(--threads|(--engine=)?gpu$)/.test(argument));

const bundle = join(__dirname, "commands.js");
const threads = solves && usesDefaultThreads && /^\w+$/.test(args[0]) ? nodeThreads() : undefined;
const machine = threads && optimisingEarly(() => startMachineFor(args[0], bundle, threads));
const program = loadBundle(bundle) as typeof Program;
if (isMainThread) program.run(machine);
else program.serveBatch();
