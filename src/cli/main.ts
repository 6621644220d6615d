import { openCpuEngineAhead } from "../node/head-start";

const args = process.argv.slice(2);
// Only a guess, made before the flags are parsed: a wrong one costs a little time and nothing else.
const solves =
  !["convert", "merge"].includes(args[0]) && args.some((argument) => /^(-o|--output)/.test(argument));
if (solves && !args.some((argument) => /^(--threads|(--engine=)?gpu$)/.test(argument))) openCpuEngineAhead();

void import("./run");
