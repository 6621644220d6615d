import { CommanderError } from "commander";
import { EdgewiseError, messageOf, UsageError } from "../core/errors";
import { PlaneChoiceError } from "../core/depth/channels";
import { discardDrafts } from "../node/atomic-write";
import { buildProgram } from "./program";
import { clearProgress, complain } from "./terminal";

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof PlaneChoiceError) complain(error.message.replace(/\.$/, ", with --channel."));
  else if (error instanceof EdgewiseError) complain(error.message);
  else if (process.env.EDGEWISE_DEBUG) console.error(error);
  else complain(`${messageOf(error)} (This is a fault in Edgewise. EDGEWISE_DEBUG=1 shows where.)`);
  return error instanceof UsageError ? 2 : 1;
}

// Dying of the signal, not exiting, is what stops a shell loop around this command too.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(signal, () => {
    discardDrafts();
    clearProgress();
    process.kill(process.pid, signal);
  });
}
// A reader such as `head` may leave early.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

void buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = exitCodeOf(error);
  })
  // A GPU driver's threads would keep the process alive.
  .finally(() => process.stdout.write("", () => process.stderr.write("", () => process.exit())));
