import { expect, test } from "vitest";
import { flyingShare } from "../../../src/model/effect";
import type { Editor } from "../harness/editor";
import type { Viewer } from "../viewer/viewer";
import { readMap, written } from "./support";

const FRAMES = { "d435-080": "jpg", "d435-123": "jpg", nyu: "jpg", redwood: "jpg", tum: "png" };

export const CAMERA_FRAMES = Object.fromEntries(
  Object.entries(FRAMES).flatMap(([name, ending]) => [
    [`${name}/depth_mm.png`, `field/cameras/${name}/depth.png`],
    [`${name}/rgb.${ending}`, `field/cameras/${name}/guide.${ending}`],
  ]),
);

export function cameraFrameTests(editor: Editor, viewer: Viewer) {
  test.each(Object.keys(FRAMES))("Refine Depth fills %s and leaves hardly a flying pixel", async (name) => {
    await viewer.open(`${name}/depth_mm.png`);
    await editor.palette("Edgewise: Refine Depth");
    await written(editor, `${name}/depth_mm.refined.png.edgewise.json`);
    await viewer.solved();
    expect(await viewer.text("source")).toMatch(/^Camera: /);
    const { raster } = await readMap(editor.path(`${name}/depth_mm.refined.png`));
    expect(raster.data.every((depth) => depth > 0.1 && depth < 20)).toBe(true);
    expect(flyingShare(raster)).toBeLessThan(0.01);
    await editor.screenshot(`camera-${name}`);
  });
}
