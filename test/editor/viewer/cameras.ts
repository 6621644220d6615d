import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { cloud, refine, register, toCloud, write, writeCloud } from "../../../src/library";
import { movedBy, unregistered, walk } from "../../cameras/scenes";
import type { Editor } from "../harness/editor";
import { fillWorkspace } from "../harness/workspace";
import { pfm, readJson, start, written } from "../host/support";
import { mapOf, type Viewer } from "./viewer";

export function cameraTests(editor: Editor, viewer: Viewer) {
  /** Of the input and of the result, between the near wall's end in the depth and its end in the picture. */
  async function depthsBetweenEdges() {
    await viewer.hover([22, 6]);
    await viewer.drawn();
    return (await viewer.readout()).values.map(Math.round);
  }

  test("a scene with two cameras is previewed and saved registered, until the user says otherwise", async () => {
    fillWorkspace(editor.folder, await unregistered(1, "rig/"));
    await viewer.start("rig/depth.png");
    expect(await viewer.text("caption")).toContain("depth.png (registered)");
    await viewer.frame.getByText("depth.png was registered to the guide's camera, at 48×32.").waitFor();
    await expect.poll(depthsBetweenEdges).toEqual([1, 1]);

    await viewer.role("button", "Save").click();
    await written(editor, "rig/depth.refined.png.edgewise.json");
    const inputs = { depth: editor.path("rig/depth.png"), guide: editor.path("rig/color.png") };
    const { data } = await refine(inputs, { engine: "cpu" });
    const saved = (await mapOf(editor, "rig/depth.refined.png")).data;
    expect(Math.max(...saved.map((depth, at) => Math.abs(depth - data[at])))).toBeLessThan(0.00051);
    const recipe = readJson(editor.path("rig/depth.refined.png.edgewise.json"));
    expect(JSON.stringify(recipe.inputs.depth)).toContain("depth_to_color.txt");

    await expect.poll(() => viewer.text("solve-status")).toMatch(/saved$/);
    fillWorkspace(editor.folder, { "rig/depth_to_color.txt": Buffer.from(movedBy(0.055)) });
    await expect.poll(() => viewer.text("solve-status")).toMatch(/^Solved in [\d.]+ s$/);
    fillWorkspace(editor.folder, {
      "rig/depth_to_color.txt": readFileSync(editor.path("rig/depth_intrinsics.txt")),
    });
    await expect.poll(() => viewer.text("problem")).toMatch(/depth_to_color\.txt: There is no rigid/);
    await viewer.role("button", "Do Not Register").click();
    await expect.poll(depthsBetweenEdges).toEqual([3, 3]);
  });

  const opened = (name: string) =>
    viewer.role("combobox", "Shown version").filter({ hasText: name }).waitFor();

  /** Answers the dialog for the name, and compares the file with the one that the library writes. */
  async function expectWritten(file: string, writeTo: (path: string) => Promise<unknown>) {
    const own = editor.path(`expected-${basename(file)}`);
    await writeTo(own);
    expect((await viewer.exported(file)).equals(readFileSync(own))).toBe(true);
  }

  test("a map is registered, and its points are exported, as by the library", async () => {
    fillWorkspace(editor.folder, await unregistered(1, "apart/"));
    const [depth, guide] = [editor.path("apart/depth.png"), editor.path("apart/color.png")];
    await viewer.open("apart/depth.png");
    await viewer.press("t");
    await viewer.frame.getByText("The guide has another camera").waitFor();
    await start(editor, "edgewise.exportPly");
    await expectWritten("apart.ply", async (path) => writeCloud(path, await toCloud(depth, { guide })));
    await start(editor, "edgewise.register");
    await expectWritten("apart/depth.registered.png", async (path) =>
      write(path, await register(depth, { guide })),
    );
    await opened("depth.registered.png");
  });

  test("a typed camera gives the status line its metres, and converts the map", async () => {
    fillWorkspace(editor.folder, { "typed/disp0.pfm": pfm(() => 20) });
    await viewer.open("typed/disp0.pfm");
    await viewer.press("t", "v");
    for (const [name, text] of Object.entries({ fx: "400", baseline: "100" })) await viewer.type(name, text);
    await viewer.press("v");
    await viewer.hover([9, 9]);
    await expect.poll(() => viewer.text("value")).toBe("20 px (2 m, guessed)");
    await start(editor, "edgewise.convert");
    await editor.pick("Depth");
    await viewer.exported("typed/metres.tif");
    expect((await mapOf(editor, "typed/metres.tif")).at(9, 9)).toBeCloseTo(2, 6);
    await opened("metres.tif");
  });

  test("a sequence is merged from one of its frames", async () => {
    fillWorkspace(editor.folder, await walk("merged/"));
    await viewer.open("merged/depth/1.png");
    await start(editor, "edgewise.cloud");
    await editor.page.getByText("Merge 3 of the maps in depth").waitFor();
    await editor.answer("0.05");
    await editor.page.getByText("Save the Point Cloud").waitFor();
    await expectWritten("merged.ply", async (path) =>
      writeCloud(path, await cloud(editor.path("merged"), { voxel: 0.05 })),
    );
  });

  test("the frames of a sequence are drawn by their poses and measured across, and a bad pose is named", async () => {
    fillWorkspace(editor.folder, await walk("walk/"));
    await viewer.open("walk/depth/1.png");
    await viewer.press("t", "v");
    await viewer.choose("Frames", "Whole sequence");
    await expect.poll(() => viewer.text("frames")).toBe("3 of the 3 frames.");
    await viewer.drawn();
    const { width, height } = (await viewer.picture.boundingBox())!;
    for (const x of [0.12, 0.88]) await viewer.picture.click({ position: { x: x * width, y: height / 2 } });
    await expect.poll(() => viewer.text("picks")).toMatch(/of frame 1 to .* of frame 3$/);
    const [x0, y0, , x1, y1] = (await viewer.text("picks")).match(/\d+/g)!.map(Number);
    const length = Math.hypot(0.6 + (x1 - x0) / 50, (y1 - y0) / 50);
    expect(parseFloat((await viewer.text("distance")).slice("Distance: ".length))).toBeCloseTo(length, 2);

    fillWorkspace(editor.folder, { "walk/pose/2.txt": Buffer.from("0 0 0 0\n".repeat(4)) });
    await viewer.choose("Frames", "1 on each side");
    await viewer.choose("Point colours", "One for each frame");
    await viewer.frame.getByText(/^pose\/2\.txt: .*singular/).waitFor();
    expect(await viewer.text("frames")).toBe("2 of the 3 frames.");
  });
}
