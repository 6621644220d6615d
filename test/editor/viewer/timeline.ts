import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI } from "../../cli/support";
import type { Editor } from "../harness/editor";
import { HEIGHT, WIDTH, guide, isDirty, pfm, start, tabs, written } from "../host/support";
import { type Viewer, mapOf } from "./viewer";

const FRAMES = [8, 9, 10, 11, 12];
/** Each frame has values of its own, and a block that moves. */
const depthAt = (frame: number, x: number, y: number) =>
  (Math.abs(x - 8 * (frame - 4)) < 6 && y > 40 ? 1 : x < WIDTH / 2 ? 2 : 3) +
  frame / 256 +
  ((x * 7 + y * 13 + frame) % 5) / 128;
const SPOT = [20, 10] as const;

/** Each test has a sequence of its own. */
export function sequenceFiles() {
  const text = (content: string) => Buffer.from(content);
  const files = ["walk", "batch", "work"].flatMap((folder) => [
    [`${folder}/intrinsics.txt`, text(`80 0 ${WIDTH / 2}\n0 80 ${HEIGHT / 2}\n0 0 1\n`)],
    ...FRAMES.flatMap((frame) => [
      [`${folder}/depth/${frame}.pfm`, pfm((x, y) => depthAt(frame, x, y))],
      [`${folder}/color/${frame}.ppm`, guide()],
      [`${folder}/pose/${frame}.txt`, text(`1 0 0 ${frame / 1000}\n0 1 0 0\n0 0 1 0\n0 0 0 1\n`)],
    ]),
  ]);
  return Object.fromEntries(files);
}

export function timelineTests(editor: Editor, viewer: Viewer) {
  const edgewise = (...words: string[]) =>
    execFileSync(process.execPath, [CLI, ...words], { cwd: editor.folder, stdio: "pipe" });
  const showing = async (name: string) => {
    await viewer.frame.getByTestId("frame-name").getByText(name, { exact: true }).waitFor();
    await viewer.drawn();
  };
  const open = async (folder: string, name: string) => {
    await viewer.open(`${folder}/depth/${name}`);
    await showing(name);
  };
  const values = async () => {
    await viewer.hover(SPOT);
    return (await viewer.readout()).values;
  };

  test("steps, scrubs and plays with one view and one range, past a frame that is gone", async () => {
    await open("walk", "9.pfm");
    expect(await viewer.text("frame")).toBe("2 of 5");
    const range = await viewer.range();
    await viewer.press("c", ".", ".");
    await showing("11.pfm");
    expect(await viewer.text("caption")).toBe("11.pfm");
    expect(await values()).toEqual([expect.closeTo(depthAt(11, ...SPOT), 5)]);
    await viewer.press("+");
    const zoom = await viewer.zoom();
    await viewer.role("slider", "Frame").press("Home");
    await showing("8.pfm");
    await viewer.role("slider", "Frame").fill("5");
    await showing("12.pfm");
    expect([await viewer.zoom(), await viewer.range(), await viewer.chosen("Colour map")]).toEqual([
      zoom,
      range,
      "Viridis",
    ]);

    await viewer.press("f");
    writeFileSync(
      editor.path("walk/depth/12.pfm"),
      pfm(() => 7),
    );
    await expect.poll(values).toEqual([7]);

    rmSync(editor.path("walk/depth/10.pfm"));
    const seen = await viewer.frame.getByTestId("frame").evaluateHandle((place) => {
      const texts: string[] = [];
      const watch = new MutationObserver(() => texts.push(place.textContent!.charAt(0)));
      watch.observe(place, { characterData: true, subtree: true });
      return texts;
    });
    await viewer.role("button", "Play").click();
    await expect.poll(() => seen.evaluate((texts) => texts.join(""))).toMatch(/^1234512/);
    expect(await viewer.text("problem")).toContain("10.pfm: There is no such file");
    // A tab that is hidden stops.
    await editor.open("walk/intrinsics.txt");
    await editor.execute("workbench.action.closeActiveEditor");
    await viewer.role("button", "Play").waitFor();
  });

  test("shows each frame's result from a batch against its input", async () => {
    edgewise("batch", "batch", "--task", "refine", "--preset", "fast", "-o", "edgewise-results/steady");
    writeFileSync(
      editor.path("edgewise-results/steady/depth/10.pfm"),
      pfm(() => 7),
    );
    await open("batch", "9.pfm");
    await viewer.choose("Compared with", "steady: 9.pfm");
    await viewer.press(".");
    await showing("10.pfm");
    expect(await viewer.text("caption")).toBe("steady: 10.pfm | 10.pfm");
    expect(await values()).toEqual([7, expect.closeTo(depthAt(10, ...SPOT), 5)]);
    rmSync(editor.path("edgewise-results"), { recursive: true });
  });

  test("acts on the frame on screen, and keeps the work on the opened one", async () => {
    await viewer.start("work/depth/10.pfm");
    await viewer.role("combobox", "Neighbouring frames").waitFor();
    await viewer.drawn();
    const before = await values();
    await viewer.choose("Neighbouring frames", "2 on each side");
    await expect.poll(values).not.toEqual(before);
    await viewer.solved();
    const [, shown] = await values();

    await viewer.press(".");
    await showing("11.pfm");
    expect(await values()).toHaveLength(1);
    await start(editor, "edgewise.exportPly");
    const points = await viewer.exported("work/11.ply");
    edgewise("convert", "work/depth/11.pfm", "work/cli.ply", "--guide", "work/color/11.ppm");
    expect(points.equals(readFileSync(editor.path("work/cli.ply")))).toBe(true);

    // The save shows what it writes, which is the command line's result with neighbours.
    expect(await isDirty(editor)).toBe(true);
    await editor.execute("workbench.action.files.save");
    await showing("10.pfm");
    const refine = ["refine", "work/depth/10.pfm", "--guide", "work/color/10.ppm", "--engine", "cpu"];
    edgewise(...refine, "--neighbours", "2", "-o", "work/with.pfm");
    edgewise(...refine, "-o", "work/alone.pfm");
    const [saved, together, alone] = await Promise.all(
      ["depth/10.refined.pfm", "with.pfm", "alone.pfm"].map((name) => mapOf(editor, `work/${name}`)),
    );
    expect(saved.data).toEqual(together.data);
    expect(saved.data).not.toEqual(alone.data);
    expect(Math.fround(shown)).toBe(together.at(...SPOT));

    await viewer.press("End");
    await showing("12.pfm");
    await editor.palette("Edgewise: Refine Depth");
    await written(editor, "work/depth/12.refined.pfm.edgewise.json");
    expect((await tabs(editor)).map(({ label }) => label)).toEqual(["10.pfm", "12.pfm"]);
  });
}
