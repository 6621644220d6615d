// Opens a map of 100 megapixels in real VS Code: the overview, detail on demand, and a pan.
import { appendFileSync, writeFileSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { openEditor } from "../test/editor/harness/open";
import { Viewer } from "../test/editor/viewer/viewer";

const SIDE = 10_000;
const PAN_STEPS = 60;

/** Hills, with a fine grid on them that only the detail shows. */
function writeMap(folder: string) {
  const path = join(folder, "terrain.pfm");
  writeFileSync(path, `Pf\n${SIDE} ${SIDE}\n-1\n`);
  const row = new Float32Array(SIDE);
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++)
      row[x] = 50 + 20 * Math.sin(x / 900) * Math.cos(y / 700) + (x % 32 && y % 32 ? 0 : 4);
    appendFileSync(path, row);
  }
}

async function timed(work: () => Promise<unknown>) {
  const started = performance.now();
  await work();
  return Math.round(performance.now() - started);
}

async function main() {
  const editor = await openEditor({ prepare: writeMap });
  try {
    const viewer = new Viewer(editor);
    const overview = await timed(() => viewer.open("terrain.pfm"));
    await editor.screenshot("large-overview");
    const detail = await timed(() => viewer.press("0"));
    await editor.screenshot("large-detail");

    const gaps = await viewer.picture.evaluateHandle(() => {
      const seen: number[] = [];
      let last = performance.now();
      setInterval(() => seen.push(-last + (last = performance.now())), 4);
      return seen;
    });
    const { mouse } = editor.page;
    const { x, y, width, height } = (await viewer.picture.boundingBox())!;
    await mouse.move(x + 0.9 * width, y + 0.9 * height);
    await mouse.down();
    await mouse.move(x + 0.1 * width, y + 0.1 * height, { steps: PAN_STEPS });
    await mouse.up();
    await viewer.drawn();

    console.table({
      "open to overview, ms": overview,
      "zoom to 100 % to full detail, ms": detail,
      "longest block of the page while panning, ms": Math.round(
        await gaps.evaluate((seen) => Math.max(...seen)),
      ),
      "extension host, resident MB": Math.round(
        (await editor.host(() => process.memoryUsage.rss())) / 2 ** 20,
      ),
      "load average": Number(loadavg()[0].toFixed(1)),
    });
  } finally {
    await editor.close();
  }
}

void main();
