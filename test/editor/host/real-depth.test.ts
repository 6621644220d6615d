import { describe, expect, test } from "vitest";
import { describeWithData, hasData } from "../../support/data";
import { useEditor } from "../harness/use-editor";
import { Viewer } from "../viewer/viewer";
import { CAMERA_FRAMES, cameraFrameTests } from "./camera-frames";
import { CONTAINERS, containerTests, writeStack } from "./containers";
import { guide, HEIGHT, pfm, readJson, readMap, step, WIDTH, written } from "./support";

const isSky = (y: number) => y < 16;
/** A quarter of sky, a hole of 24 pixels, and a column of flying pixels. */
const render = pfm((x, y) => (isSky(y) ? 1e4 : x < 6 && y >= 60 ? NaN : x < 48 ? 2 : x === 48 ? 3 : 4));
const small = pfm((x) => (x < 12 ? 2 : 4), WIDTH / 4, HEIGHT / 4);

describe("real depth", () => {
  const editor = useEditor({
    prepare: writeStack,
    files: {
      ...CONTAINERS,
      ...(hasData && CAMERA_FRAMES),
      "render/depth.pfm": render,
      "render/rgb.ppm": guide(),
      "points/depth.pfm": pfm((x, y) => ((x * 7 + y * 13) % 29 ? NaN : x < 48 ? 2 : 4)),
      "points/rgb.ppm": guide(),
      "alone/depth.pfm": step(),
      "small/depth.pfm": small,
      "small/rgb.ppm": guide(),
      "unsure/depth.pfm": small,
      "unsure/north.ppm": guide(),
      "unsure/south.ppm": guide(),
    },
  });
  const viewer = new Viewer(editor);
  const changed = async (heading: string) => {
    const row = viewer.role("table", "Changes").locator("tr", { has: viewer.role("rowheader", heading) });
    return row.locator("td").allTextContents();
  };
  const saved = async (file: string) => {
    await viewer.role("button", "Save").click();
    await written(editor, `${file}.edgewise.json`);
    return readJson(editor.path(`${file}.edgewise.json`));
  };

  describe("in a container", () => containerTests(editor, viewer));
  describeWithData("from a camera", () => cameraFrameTests(editor, viewer));

  test("the sky is outside the range and stays empty, and the panel says what changed", async () => {
    await viewer.open("render/depth.pfm");
    expect(await viewer.range()).toEqual([2, 4]);
    await viewer.role("button", "Refine Depth").click();
    await viewer.solved();
    await viewer.frame.getByText("25 % of the map was taken for a renderer's sky").waitFor();
    expect(await changed("Filled")).toEqual(["", "0.39 %"]);
    expect((await changed("Flying"))[0]).toBe("0.78 %");
    expect(await viewer.role("table", "Error figures").count()).toBe(0);
    await editor.screenshot("no-truth");

    await saved("render/depth.refined.pfm");
    const { data } = (await readMap(editor.path("render/depth.refined.pfm"))).raster;
    expect(data.findIndex((value, i) => Number.isNaN(value) !== isSky(i / WIDTH))).toBe(-1);

    await viewer.expand("File");
    await viewer.role("checkbox", "Far values are sky").click();
    await expect.poll(async () => (await viewer.range())[1]).toBeGreaterThan(1000);
  });

  test("the source is shown with its reason and noted, and it and the holes can be set", async () => {
    await viewer.open("points/depth.pfm");
    await viewer.role("button", "Fill Holes").click();
    await viewer.solved();
    expect(await viewer.text("source")).toMatch(/^Lidar: \w/);
    const recipe = await saved("points/depth.filled.pfm");
    expect([recipe.parameters, recipe.detected.source.name]).toEqual([{}, "lidar"]);

    await viewer.choose("Source", "Camera");
    await expect.poll(() => viewer.text("source")).toMatch(/^Camera: /);
    await viewer.choose("Holes", "Keep");
    await expect.poll(() => changed("Filled")).toEqual(["", "0 %"]);
  });

  test("with no guide to be found, the user can go on without one", async () => {
    await viewer.open("alone/depth.pfm");
    await editor.palette("Edgewise: Refine Depth");
    await editor.choices.filter({ hasText: "from the depth alone" }).waitFor();
    await editor.screenshot("no-guide");
    await editor.pick("None");
    await written(editor, "alone/depth.refined.pfm.edgewise.json");
    expect(Object.keys(readJson(editor.path("alone/depth.refined.pfm.edgewise.json")).inputs)).toEqual([
      "depth",
    ]);
    await viewer.frame.getByText("the result comes from the depth alone").waitFor();
  });

  test("a much larger guide makes Upsample the main action", async () => {
    await viewer.open("small/depth.pfm");
    await viewer.role("button", "Upsample Depth").click();
    await viewer.solved();
    expect((await saved("small/depth.upsampled.pfm")).task).toBe("upsample");
  });

  test("Refine offers Upsample with the much larger guide that was picked", async () => {
    await viewer.open("unsure/depth.pfm");
    await editor.palette("Edgewise: Refine Depth");
    await editor.pick("south.ppm");
    await written(editor, "unsure/depth.refined.pfm.edgewise.json");
    await viewer.solved();
    await editor.screenshot("upsample-offer");
    await viewer.role("button", "Upsample Depth").click();
    await expect.poll(() => viewer.text("zoom")).toContain(`${WIDTH}×${HEIGHT}`);
    expect((await saved("unsure/depth.upsampled.pfm")).inputs.guide).toBe("south.ppm");
  });
});
