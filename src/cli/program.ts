import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { PlaneChoiceError } from "../model/depth/channels";
import { EdgewiseError, messageOf, UsageError } from "../model/errors";
import { TASKS } from "../tasks/list";
import type { Machine } from "../compute/cpu/machine";
import { discardDraftsOn } from "../node/atomic-write";
import { offerMachine } from "../node/runner";
import { addBatch } from "./commands/batch";
import { addBenchmark } from "./commands/benchmark";
import { addCloud } from "./commands/cloud";
import { addCompare } from "./commands/compare";
import { addConvert } from "./commands/convert";
import { addEvaluate } from "./commands/evaluate";
import { addFigure } from "./commands/figure";
import { addInfo } from "./commands/info";
import { addMerge } from "./commands/merge";
import { addRegister } from "./commands/register";
import { addRun } from "./commands/run";
import { addSample } from "./commands/sample";
import { addTask } from "./commands/task";
import { complain, setQuiet } from "./terminal";

export { serveBatch } from "./commands/batch";

/** Commander's "error: unknown option '--x'\n(Did you mean --y?)", as one line with a cure. */
function complainOfUsage(text: string, command: Command): void {
  const cause = text
    .replace(/^error: /, "")
    .trim()
    .replace(/\.?\n\((.*)\)/, ". $1")
    .replace(/[^.?]$/, "$&.");
  const name = command.parent ? `edgewise ${command.name()}` : "edgewise";
  complain(`${cause[0].toUpperCase()}${cause.slice(1)} See "${name} --help".`);
}

export function buildProgram(): Command {
  const program = new Command("edgewise").description(description).version(version).exitOverride();
  addInfo(program);
  addConvert(program);
  addRegister(program);
  addCloud(program);
  for (const task of TASKS) addTask(program, task);
  for (const add of [addCompare, addEvaluate, addFigure, addBatch, addMerge, addRun, addSample, addBenchmark])
    add(program);

  for (const command of program.commands) {
    command
      .optionsGroup("Options:")
      .option("--json", "Print one JSON object on standard output.")
      .option("-q, --quiet", "Print no progress and no notes.")
      .hook("preAction", () => setQuiet(command.opts().quiet === true));
  }
  for (const command of [program, ...program.commands])
    command.configureOutput({ outputError: (text) => complainOfUsage(text, command) });
  return program;
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof PlaneChoiceError) complain(error.message.replace(/\.$/, " (--channel)."));
  else if (error instanceof EdgewiseError) complain(error.message);
  else if (process.env.EDGEWISE_DEBUG) console.error(error);
  else complain(`${messageOf(error)} (This is a fault in Edgewise. EDGEWISE_DEBUG=1 shows where.)`);
  return error instanceof UsageError ? 2 : 1;
}

/** Runs the command in the process's arguments, and exits. */
export function run(machine?: Machine): void {
  offerMachine(machine);
  discardDraftsOn(["SIGINT", "SIGTERM", "SIGHUP"]);
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

  void buildProgram()
    .parseAsync()
    .catch((error: unknown) => {
      process.exitCode = exitCodeOf(error);
    })
    // A GPU driver's threads would keep the process alive.
    .finally(() => process.stdout.write("", () => process.stderr.write("", () => process.exit())));
}
