// The Node process behind the Python package. It calls the library's functions by name, one at a time.
import { Console } from "node:console";
import { setTimeout as sleep } from "node:timers/promises";
import * as library from "../../library";
import { EdgewiseError, messageOf, UsageError } from "../../model/errors";
import { keepSolverOpen } from "../../node/host";
import { collectRarely } from "../../node/v8";
import { Arguments } from "./arguments";
import { encodeFrame, PROTOCOL, readFrames } from "./frames";

interface Call {
  readonly name: string;
  readonly arguments: unknown[];
  /** Python's working folder. */
  readonly folder: string;
}

/** For a cancelled call to remove the file that it was writing. */
const GRACE_MS = 1000;

const send = (message: object): void => encodeFrame(message).forEach((part) => process.stdout.write(part));

async function answer(call: Call, signal: AbortSignal): Promise<void> {
  const given = new Arguments({ signal, onProgress: (progress) => send({ progress }) });
  try {
    process.chdir(call.folder);
    const run = library[call.name as keyof typeof library] as (...values: unknown[]) => unknown;
    const value = await run(...((await given.resolve(call.arguments)) as unknown[]));
    const { notices = [] } = (Array.isArray(value) ? { notices: value } : (value ?? {})) as {
      notices?: string[];
    };
    send({ value, notices: notices.map(given.relabel), output: given.output });
  } catch (error) {
    const isOurs = error instanceof EdgewiseError;
    const message = isOurs
      ? messageOf(error)
      : `This is a fault in Edgewise: ${String((error as Error).stack)}`;
    send({ error: given.relabel(message), isUsage: error instanceof UsageError });
  } finally {
    given.dispose();
  }
}

/** Python cancels by closing the pipe, which its death does too. */
async function serve(): Promise<void> {
  const ending = new AbortController();
  let answered = Promise.resolve();
  send({ protocol: PROTOCOL, node: process.versions.node });
  await readFrames((call) => void (answered = answer(call as Call, ending.signal)));
  ending.abort();
  await Promise.race([answered, sleep(GRACE_MS)]);
  process.exit();
}

// Standard output carries frames, and nothing else.
globalThis.console = new Console(process.stderr);
process.stdout.on("error", () => undefined);
collectRarely();
keepSolverOpen();
void serve();
