// The editor with no GPU, in real VS Code on a map of 1.5 megapixels: its full solves beside the command line's,
// and how it responds while it solves. Arguments pick one part, `solves` or `tuning`, and the number of rounds.
import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { loadavg } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { resizeNearest, sizeFactor } from "../src/evaluation/resize";
import { encodeResult, joinChunks, readInput } from "../src/formats";
import { quantile } from "../src/model/statistics";
import type { Editor } from "../test/editor/harness/editor";
import { outputChannel } from "../test/editor/harness/log";
import { openEditor } from "../test/editor/harness/open";
import { waitFor } from "../test/editor/harness/wait";
import { Viewer } from "../test/editor/viewer/viewer";
import { dataFolder } from "../test/support/data-folder";

const MOVES = 9;
const ROUNDS = Number(process.argv[3] ?? 8);
/** For the work of opening or closing a tab to end. */
const SETTLE_MS = 1000;
const RESULT = "disp0SGBM.refined.pfm";
const SCENE = {
  "disp0SGBM.pfm": "depth",
  "disp0GT.pfm": "depth",
  "im0.png": "picture",
  "im1.png": "picture",
} as const;

/** Motorcycle at twice its size, 1482×994. */
async function writeScene(folder: string) {
  for (const [name, content] of Object.entries(SCENE)) {
    const { raster } = await readInput(
      readFileSync(join(dataFolder, "stereo/Motorcycle", name)),
      name,
      content,
    );
    const size = { width: 2 * raster.width, height: 2 * raster.height };
    const large = resizeNearest(raster, size, sizeFactor(raster, size, [name, name]));
    const data = content === "depth" ? large.data.map((disparity) => 2 * disparity) : large.data;
    writeFileSync(join(folder, name), joinChunks(await encodeResult({ ...large, data }, name, { content })));
  }
}

/** Notes, within the page, each slider move's wait for a drawn preview and each gap between timer ticks. */
function startProbe(viewer: Viewer) {
  return viewer.picture.evaluateHandle((canvas) => {
    const probe = { waits: [] as number[], longestGap: 0 };
    let [movedAt, tickedAt] = [NaN, performance.now()];
    let before = canvas.dataset.painting;
    addEventListener(
      "input",
      ({ timeStamp }) => movedAt || ([movedAt, before] = [timeStamp, canvas.dataset.painting]),
      true,
    );
    new MutationObserver(() => {
      const drawn = canvas.ariaBusy === "false" && canvas.parentElement!.textContent.includes("· preview");
      if (!drawn || !movedAt || canvas.dataset.painting === before) return;
      probe.waits.push(performance.now() - movedAt);
      movedAt = NaN;
    }).observe(canvas, { attributeFilter: ["aria-busy"] });
    setInterval(() => {
      probe.longestGap = Math.max(probe.longestGap, performance.now() - tickedAt);
      tickedAt = performance.now();
    }, 4);
    return probe;
  });
}

/** Waits within the page: Playwright's own polling would take the main thread that is being timed. */
function solved(viewer: Viewer, { isScored = false } = {}) {
  return viewer.picture.evaluate(async (_, isScored) => {
    for (;;) {
      const status = document.querySelector('[data-testid="solve-status"]')?.textContent ?? "";
      if (status === "Not solved") throw new Error("The solve failed.");
      const end = isScored ? '[aria-busy="false"] > table' : '[data-testid="picture"][aria-busy="false"]';
      if (status.startsWith("Solved") && document.querySelector(end)) return;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }, isScored);
}

type Probe = Awaited<ReturnType<typeof startProbe>>;

const takeLongestGap = (probe: Probe) =>
  probe.evaluate((seen) => [seen.longestGap, (seen.longestGap = 0)][0]);
const row = (ms: number, limit: number) => ({ ms: Math.round(ms), limit, within: ms <= limit });

async function tuning(editor: Editor, viewer: Viewer) {
  await viewer.open("disp0SGBM.pfm");
  const probe = await startProbe(viewer);
  await viewer.role("button", "Refine Depth").click();
  await solved(viewer, { isScored: true });
  const firstBlock = await takeLongestGap(probe);
  console.log(
    `Refine with the right image, 1482×994, on the ${await viewer.text("engine")}. ${await viewer.text("solve-status")}.`,
  );

  const { mouse } = editor.page;
  const { x, y, width, height } = (await viewer.role("slider", "Smoothness").boundingBox())!;
  for (let move = 0; move < MOVES; move++) {
    await mouse.move(x + width * (move % 2 ? 0.2 + 0.02 * move : 0.8 - 0.02 * move), y + height / 2);
    await mouse.down();
    // Looking at the page takes its main thread, so it is left alone until the preview has come.
    await sleep(400);
    await waitFor("a preview", () => probe.evaluate(({ waits }, move) => waits.length > move, move));
    await mouse.up();
    // Every other move comes while the full solve of the last one is running.
    if (move % 2 === 0) await solved(viewer, { isScored: true });
  }
  const waits = await probe.evaluate(({ waits }) => waits);
  const sorted = waits.toSorted((a, b) => a - b);
  return {
    "slider to preview, first move": row(waits[0], 150),
    [`slider to preview, median of ${MOVES}`]: row(sorted[MOVES >> 1], 150),
    "slider to preview, slowest": row(sorted[MOVES - 1], 150),
    "longest block, first solve": row(firstBlock, 100),
    "longest block, while tuning": row(await takeLongestGap(probe), 100),
  };
}

async function onCommandLine(editor: Editor) {
  const flags = ["--guide", "im0.png", "--right", "im1.png", "-o", "cli.pfm", "--force", "--json"];
  const command = [resolve("dist/cli.js"), "refine", "disp0SGBM.pfm", ...flags];
  const started = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: editor.folder });
  return { solve: JSON.parse(stdout).solveMs as number, written: performance.now() - started };
}

/** Refine Depth on a file that is open. The log tells when the file was written, and how long the solve took. */
async function inEditor(editor: Editor, viewer: Viewer) {
  await viewer.open("disp0SGBM.pfm");
  await sleep(SETTLE_MS);
  const before = (await outputChannel(editor)).length;
  const started = await editor.host(async ({ commands }) => {
    const now = Date.now();
    await commands.executeCommand("edgewise.refine");
    return now;
  });
  await solved(viewer);
  const shown = Date.now() - started;
  const [, time, solve] = await waitFor("the log", async () =>
    /^(\S+ \S+) .*Wrote .* engine cpu, (\d+) ms/m.exec((await outputChannel(editor)).slice(before)),
  );
  if (!readFileSync(editor.path(RESULT)).equals(readFileSync(editor.path("cli.pfm"))))
    throw new Error("The editor and the command line wrote different files.");
  await editor.reset();
  for (const ending of ["", ".edgewise.json"]) rmSync(editor.path(RESULT + ending));
  return { solve: Number(solve), written: new Date(time).getTime() - started, shown };
}

/** The two take turns. The editor's first solve starts its threads and compiles, as each command does. */
async function solves(editor: Editor, viewer: Viewer) {
  const rounds: Record<"cli" | "editor", Record<string, number>>[] = [];
  while (rounds.length < ROUNDS) {
    await sleep(SETTLE_MS);
    rounds.push({ cli: await onCommandLine(editor), editor: await inEditor(editor, viewer) });
    console.log(JSON.stringify(rounds.at(-1), (_, ms) => (typeof ms === "number" ? Math.round(ms) : ms)));
  }
  const median = (values: number[]) => Math.round(quantile(Float64Array.from(values).sort(), 0.5));
  const ratioRow = (name: string, against = name) => {
    const [first, ...later] = rounds.map(({ editor }) => editor[name]);
    const cli = median(rounds.map(({ cli }) => cli[against]));
    const beside = (ms: number) => `${Math.round(ms)} (${(ms / cli).toFixed(2)}×)`;
    return {
      "command line, ms": cli,
      "editor, first": beside(first),
      "editor, later": beside(median(later)),
    };
  };
  return {
    "the solve": ratioRow("solve"),
    "command to written file": ratioRow("written"),
    "command to result on screen": ratioRow("shown", "written"),
  };
}

async function main() {
  const editor = await openEditor({ prepare: writeScene });
  try {
    for (const [name, part] of Object.entries({ solves, tuning }))
      if (name === (process.argv[2] ?? name)) console.table(await part(editor, new Viewer(editor)));
    console.log(`The load average was ${loadavg()[0].toFixed(1)}.`);
  } finally {
    await editor.close();
  }
}

void main();
