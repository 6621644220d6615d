// Memory over 50 rounds of open, refine and close, in real VS Code on the CPU engine.
// An argument gives another number of rounds.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { quantile } from "../src/model/statistics";
import type { Editor } from "../test/editor/harness/editor";
import { openEditor } from "../test/editor/harness/open";
import { Viewer } from "../test/editor/viewer/viewer";

const ROUNDS = Number(process.argv[2] ?? 50);
const FIFTH = Math.ceil(ROUNDS / 5);
/** The first rounds compile code and fill caches. */
const EARLY = [FIFTH, 2 * FIFTH] as const;
const LATE = [ROUNDS - FIFTH, ROUNDS] as const;
/** The solver's threads end after 30 seconds. */
const IDLE_MS = 35_000;
const MB = 2 ** 20;

function hostMemory(editor: Editor) {
  return editor.host(() => {
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    process.getBuiltinModule("node:vm").runInNewContext("gc")();
    return process.memoryUsage();
  });
}

/** The window, its webviews and their workers. */
async function rendererBytes({ page }: Editor) {
  await page.requestGC();
  const session = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const ids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  const kilobytes = execFileSync("ps", ["-o", "rss=", "-p", ids.join()], { encoding: "utf8" });
  return 1024 * kilobytes.split("\n").reduce((sum, line) => sum + Number(line), 0);
}

async function round(editor: Editor) {
  await editor.execute("edgewise.refine", { file: "scene/disp0SGBM.pfm" });
  await new Viewer(editor).solved();
  await editor.execute("workbench.action.closeActiveEditor");
  // This throws if the round wrote nothing.
  for (const ending of ["", ".edgewise.json"]) rmSync(editor.path(`scene/disp0SGBM.refined.pfm${ending}`));
  await sleep(200);
  const { rss, heapUsed } = await hostMemory(editor);
  return {
    "extension host, resident": rss,
    "extension host, heap": heapUsed,
    "window, resident": await rendererBytes(editor),
  };
}

async function main() {
  const editor = await openEditor({
    files: { scene: "stereo/Motorcycle" },
    settings: { "edgewise.engine": "cpu" },
  });
  try {
    const resident = async () => Math.round((await hostMemory(editor)).rss / MB);
    const atStart = await resident();
    const rounds: Record<string, number>[] = [];
    while (rounds.length < ROUNDS) rounds.push(await round(editor));
    const median = (name: string, [from, to]: readonly [number, number]) =>
      quantile(Float64Array.from(rounds.slice(from, to), (sample) => sample[name] / MB).sort(), 0.5);
    const row = (name: string) => ({
      [`rounds ${EARLY[0] + 1}–${EARLY[1]}, MB`]: Math.round(median(name, EARLY)),
      [`rounds ${LATE[0] + 1}–${LATE[1]}, MB`]: Math.round(median(name, LATE)),
      ratio: Number((median(name, LATE) / median(name, EARLY)).toFixed(2)),
    });
    console.log("Medians after each round of open, refine and close on Motorcycle.");
    console.table(Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, row(name)])));
    await sleep(IDLE_MS);
    console.log(
      `The extension host had ${atStart} MB at the start, and has ${await resident()} MB once idle.`,
    );
  } finally {
    await editor.close();
  }
}

void main();
