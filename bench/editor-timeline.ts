// Plays a sequence of 640×480 in real VS Code, and counts the frames that are drawn in full. Arguments name cases.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { quantile } from "../src/model/statistics";
import { openEditor } from "../test/editor/harness/open";
import { waitFor } from "../test/editor/harness/wait";
import { Viewer } from "../test/editor/viewer/viewer";
import { dataFolder } from "../test/support/data-folder";

const FRAMES = 90;
const STEPS = 9;
/** The keys that show the input alone, a wipe of input and result, and the guide over the input. */
const CASES: Record<string, string[]> = { input: [], wipe: ["Shift+Digit2"], guide: ["g"] };

/** The hospital's ten frames and their results, over and over. Each copy is a file that has to be read anew. */
function writeSequence(folder: string) {
  const [source, refined] = [join(dataFolder, "field/sequences/hospital"), join(folder, "refined")];
  execFileSync(process.execPath, [
    "dist/cli.js",
    "batch",
    source,
    "--task",
    "refine",
    "--preset",
    "fast",
    "-o",
    refined,
  ]);
  for (const [from, to, suffix] of [
    [join(source, "depth"), "depth", ""],
    [join(source, "color"), "color", ""],
    [join(refined, "depth"), "depth", ".refined"],
  ]) {
    const names = readdirSync(from).filter((name) => !name.endsWith(".json"));
    mkdirSync(join(folder, "long", to), { recursive: true });
    for (let frame = 0; frame < FRAMES; frame++) {
      const name = names[frame % names.length];
      copyFileSync(join(from, name), join(folder, "long", to, `${frame}${suffix}${extname(name)}`));
    }
  }
}

/** Opens the first frame. The page notes when each frame has been drawn, and when each key came. */
async function open(viewer: Viewer, keys: readonly string[]) {
  await viewer.open("long/depth/0.png");
  await viewer.choose("Frames a second", "60 fps");
  await viewer.press(...keys);
  return viewer.picture.evaluateHandle((canvas: HTMLCanvasElement) => {
    const times = { drawn: [] as number[], keys: [] as number[] };
    let last = canvas.dataset.painting;
    new MutationObserver(() => {
      if (canvas.ariaBusy === "true" || canvas.dataset.painting === last) return;
      last = canvas.dataset.painting;
      times.drawn.push(performance.now());
    }).observe(canvas, { attributes: true });
    document.addEventListener("keydown", ({ timeStamp }) => times.keys.push(timeStamp));
    return times;
  });
}

async function measure(viewer: Viewer, keys: readonly string[]) {
  const times = await open(viewer, keys);
  const drawn = (count: number) =>
    waitFor("the frames", () => times.evaluate(({ drawn }, least) => drawn.length >= least, count));
  for (let step = 1; step <= STEPS; step++) {
    await viewer.picture.press(".");
    await drawn(step);
    await viewer.picture.page().waitForTimeout(200);
  }
  await viewer.picture.press("k");
  await drawn(2 * FRAMES);
  await viewer.press("k");
  const { drawn: at, keys: pressed } = await times.jsonValue();
  const rate = (from: number, to: number) => Math.round((1000 * (to - from)) / (at[to] - at[from]));
  const waits = pressed.slice(0, STEPS).map((time, step) => at[step] - time);
  waits.sort((a, b) => a - b);
  return {
    "key to frame, ms": Math.round(quantile(waits, 0.5)),
    "first pass, frames a second": rate(STEPS + 5, FRAMES - 2),
    "second pass": rate(FRAMES, 2 * FRAMES - 2),
  };
}

async function main() {
  const editor = await openEditor({ prepare: writeSequence });
  try {
    const viewer = new Viewer(editor);
    const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
    for (const name of names) console.table({ [name]: await measure(viewer, CASES[name]) });
  } finally {
    await editor.close();
  }
}

void main();
