import { expect, test } from "vitest";
import type { Editor } from "../harness/editor";
import { LARGE } from "./large-map";
import { TANK, type Viewer, mapOf } from "./viewer";

export const MARKUP_NAME = "<img src=x onerror=alert(1)> <b>é深.pfm";

export function fileTests(editor: Editor, viewer: Viewer) {
  const valueAt = async (pixel) => {
    await viewer.hover(pixel);
    return viewer.text("value");
  };

  test("the encoding, the meaning of zero and the row order can be changed", async () => {
    await viewer.open("tum_depth.png");
    await viewer.frame.getByTestId("encoding").click();
    await viewer.choose("Encoding", "Stored values");
    await expect.poll(() => viewer.text("encoding")).toBe("Stored values");
    const stored = parseFloat(await valueAt([320, 300]));
    await viewer.choose("Encoding", "Millimetres (÷1000)");
    await expect.poll(() => valueAt([320, 300])).toBe(`${stored / 1000} m`);
    expect(await viewer.text("encoding")).toBe("Millimetres (÷1000)");

    expect(await valueAt([2, 2])).toBe("missing");
    await viewer.role("checkbox", "Zero is a hole").click();
    await expect.poll(() => valueAt([2, 2])).toBe("0 m");
    await viewer.role("checkbox", "Flip top to bottom").click();
    await expect.poll(async () => parseFloat(await valueAt([320, 179]))).toBeCloseTo(stored / 1000, 1);
    expect(await viewer.text("encoding")).toContain("flipped");
  });

  test("a wrong byte order raises a hint, and one click mends it", async () => {
    await viewer.open("swapped.pfm");
    expect(await viewer.text("hint")).toMatch(/byte/i);
    await viewer.role("button", "Swap the Bytes").click();
    await expect.poll(() => viewer.text("encoding")).toContain("bytes swapped");
    await viewer.hover(TANK);
    const { x, y, values } = await viewer.readout();
    expect(Math.fround(values[0])).toBe((await mapOf(editor, "moto/disp0SGBM.pfm")).at(x, y));
    expect(await viewer.text("hint")).toBe("");
  });

  test("another channel of a file can be chosen", async () => {
    await viewer.open("layers.exr");
    const depth = await viewer.fingerprint();
    await viewer.expand("File");
    const others = viewer.role("combobox", "Channel").locator('[role="option"]:not([aria-selected="true"])');
    await viewer.choose("Channel", (await others.last().textContent())!);
    await viewer.press("t");
    await expect.poll(() => viewer.fingerprint()).not.toBe(depth);
  });

  test("a cut-off file says so, with its name as text", async () => {
    await editor.reset();
    await editor.open(MARKUP_NAME);
    await expect.poll(() => viewer.text("problem")).toContain(MARKUP_NAME);
    expect(await viewer.frame.locator("img, b").count()).toBe(0);
  });

  test("a 100 MP map shows an overview, then exact detail where it is zoomed and panned", async () => {
    await viewer.open("large.npy");
    expect(await viewer.text("zoom")).toMatch(/^10000×10000/);
    await viewer.press("0", "+", "+");
    const { x: left, y: top } = (await viewer.picture.boundingBox())!;
    await editor.page.mouse.move(left + 600, top + 400);
    await editor.page.mouse.down();
    await editor.page.mouse.move(left + 100, top + 100, { steps: 5 });
    await editor.page.mouse.up();
    await viewer.drawn();
    await expect.poll(() => viewer.text("value")).toMatch(/^\d/);
    const { x, y, values } = await viewer.readout();
    expect(values).toEqual([LARGE.valueAt(x, y)]);
    // In the overview, several pixels in a row are one.
    const row = await viewer.picture.evaluate((canvas: HTMLCanvasElement) => [
      ...new Uint32Array(canvas.getContext("2d")!.getImageData(0, 50, 200, 1).data.buffer),
    ]);
    expect(row.filter((colour, at) => colour !== row[at - 1]).length).toBeGreaterThan(90);
  });
}
