import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { refine } from "../../../src/library";
import { unregistered } from "../../cameras/scenes";
import type { Editor } from "../harness/editor";
import { fillWorkspace } from "../harness/workspace";
import { readJson, written } from "../host/support";
import { mapOf, type Viewer } from "./viewer";

export function cameraTests(editor: Editor, viewer: Viewer) {
  /** Of the input and of the result, between the near wall's end in the depth and its end in the picture. */
  async function depthsBetweenEdges() {
    await viewer.hover([23, 16]);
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

    fillWorkspace(editor.folder, {
      "rig/depth_to_color.txt": readFileSync(editor.path("rig/depth_intrinsics.txt")),
    });
    await expect.poll(() => viewer.text("problem")).toMatch(/depth_to_color\.txt: There is no rigid/);
    await viewer.role("button", "Do Not Register").click();
    await expect.poll(depthsBetweenEdges).toEqual([3, 3]);
  });
}
