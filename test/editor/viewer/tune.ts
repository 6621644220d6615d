import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { findTask } from "../../../src/tasks/list";
import type { Editor } from "../harness/editor";
import { DAMAGE, SMALL, SMALL_TRUTH } from "./inputs";
import { type Viewer, mapOf } from "./viewer";

export function tuneTests(editor: Editor, viewer: Viewer) {
  const resultAt = async (pixel) => {
    await viewer.hover(pixel);
    return (await viewer.readout()).values[1];
  };
  const sliderNames = () =>
    viewer.frame
      .locator('[data-section="tune"]')
      .getByRole("slider")
      .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));

  /** The panel must hold the task's plain sliders, and the others only under Advanced. */
  async function expectPanelOf(name: string) {
    const numbers = findTask(name).parameters.filter(
      ({ type, presets, needs, forSequences }) =>
        type === "number" && !needs && !forSequences && (presets?.includes("best") ?? true),
    );
    const labels = (advanced: boolean) =>
      numbers.filter((one) => Boolean(one.advanced) === advanced).map(({ label }) => label);
    expect(await sliderNames()).toEqual(labels(false));
    await viewer.expand("Advanced");
    expect(await sliderNames()).toEqual([...labels(false), ...labels(true)]);
  }

  test("one click refines, and shows the error before and after, the confidence, and where it got better", async () => {
    await viewer.start(SMALL);
    await expect.poll(() => viewer.text("caption")).toMatch(/^disp0.pfm · MAE .* \| Result · MAE/);
    const [, filled, result] = await viewer.row("Error figures", "MAE");
    expect(result).toBeLessThan(filled);
    await expectPanelOf("refine");

    const plain = await viewer.fingerprint();
    await viewer.role("checkbox", "Confidence").click();
    await expect.poll(() => viewer.fingerprint()).not.toBe(plain);

    await viewer.choose("Comparison mode", "Better or worse");
    await viewer.hover([108, 175]);
    const { x, y, values } = await viewer.readout();
    const expected = (await mapOf(editor, SMALL_TRUTH)).at(x, y);
    const [before, after] = values.map((value) => Math.abs(value - expected));
    expect(Number((await viewer.text("difference")).slice(2))).toBeCloseTo(after - before, 3);
  });

  test("a slider previews while it moves, and only its last value is solved in full", async () => {
    await viewer.start(SMALL);
    const first = await viewer.fingerprint();
    const box = (await viewer.role("slider", "Smoothness").boundingBox())!;
    await viewer.picture.evaluate(() => {
      const note = () =>
        document.body.textContent.includes("· preview") && (document.body.dataset.previewed = "yes");
      new MutationObserver(note).observe(document.body, {
        childList: true,
        characterData: true,
        subtree: true,
      });
    });
    await editor.page.mouse.move(box.x + box.width / 2, box.y + 8);
    await editor.page.mouse.down();
    await editor.page.mouse.move(box.x + box.width + 5, box.y + 8, { steps: 12 });
    await viewer.frame.locator("body[data-previewed]").waitFor();
    await editor.page.mouse.up();
    await viewer.solved();
    expect(await viewer.role("textbox", "Smoothness value").inputValue()).toBe("8");
    const dragged = await viewer.fingerprint();
    expect(dragged).not.toBe(first);

    await viewer.role("button", "Undo").click();
    await expect.poll(() => viewer.fingerprint()).toBe(first);
    await viewer.type("Smoothness value", "8");
    await expect.poll(() => viewer.fingerprint()).toBe(dragged);
    await viewer.role("button", "Reset Smoothness").click();
    await expect.poll(() => viewer.fingerprint()).toBe(first);
  });

  test("a result is called saved only while its file holds what is shown", async () => {
    const status = () => viewer.text("solve-status");
    await viewer.start("saved/disp0.pfm");
    expect(await status()).toMatch(/^Solved in \S+ s$/);
    await viewer.role("button", "Save").click();
    await expect.poll(status).toMatch(/, saved$/);
    expect(existsSync(editor.path("saved/disp0.refined.pfm"))).toBe(true);

    // A slider that is held is solved in full, though the host has not heard of it.
    const box = (await viewer.role("slider", "Smoothness").boundingBox())!;
    await editor.page.mouse.move(box.x + 0.8 * box.width, box.y + 8);
    await editor.page.mouse.down();
    await viewer.solved();
    expect(await status()).toMatch(/^Solved in \S+ s$/);
    await editor.page.mouse.up();
    await viewer.role("button", "Undo").click();
    await expect.poll(status).toMatch(/, saved$/);
  });

  test("a result that is saved as integers is scored as its file holds it", async () => {
    await viewer.start("whole/disp0.png");
    await viewer.role("button", "Save").click();
    await expect.poll(() => viewer.text("solve-status")).toMatch(/, saved$/);
    const [file, truth] = [
      await mapOf(editor, "whole/disp0.refined.png"),
      await mapOf(editor, "whole/disp0GT.pfm"),
    ];
    expect(file.data.every(Number.isInteger)).toBe(true);
    const mae =
      file.data.reduce((sum, value, at) => sum + Math.abs(value - truth.data[at]), 0) / file.data.length;
    await expect
      .poll(async () => (await viewer.row("Error figures", "MAE")).at(-1))
      .toBe(Number(mae.toPrecision(3)));
  });

  test("the brush repairs what it marks as wrong, and keeps what it marks as trusted", async () => {
    await viewer.start("damaged/disp0.pfm");
    const truth = (await mapOf(editor, SMALL_TRUTH)).at(...DAMAGE.middle);
    const error = async () => Math.abs((await resultAt(DAMAGE.middle)) - truth);
    const paint = () => viewer.drag(DAMAGE.middle, [DAMAGE.middle[0] + 2, DAMAGE.middle[1]]);
    await viewer.press("b", "]", "]", "]", "]");
    await viewer.choose("Mark as", "Trusted: keep it");
    await paint();
    await viewer.solved();
    await expect.poll(error).toBeGreaterThan(0.9 * DAMAGE.offset);
    await viewer.choose("Mark as", "Wrong: repair it");
    await paint();
    await expect.poll(error).toBeLessThan(0.2 * DAMAGE.offset);
  });

  test("a closed section opens with the values in force, and a slider shows once it has its input", async () => {
    await editor.set("edgewise.preset", "fast");
    onTestFinished(() => editor.set("edgewise.preset", undefined));
    await viewer.start(SMALL, "Fill Holes");
    await expectPanelOf("fill");
    await expect.poll(() => viewer.chosen("Preset")).toBe("Fast");

    const { label } = findTask("fill").parameters.find(({ needs }) => needs === "prior")!;
    await viewer.expand("Inputs");
    await viewer.frame.getByTestId("input-prior").click();
    await editor.pick("disp0GT.pfm");
    await expect.poll(sliderNames).toContain(label);
  });

  test("a click sets the focus of a defocus", async () => {
    await viewer.start(SMALL_TRUTH, "Render Defocus");
    await expectPanelOf("defocus");
    const depth = await mapOf(editor, SMALL_TRUTH);
    const looks = new Set();
    for (const pixel of [[108, 175], DAMAGE.middle] as const) {
      await viewer.drag(pixel);
      await expect
        .poll(async () => Number(await viewer.role("textbox", "Focus value").inputValue()))
        .toBeCloseTo(depth.at(...pixel), 0);
      await viewer.solved();
      looks.add(await viewer.fingerprint());
    }
    expect(looks.size).toBe(2);
    expect(await viewer.text("value")).toMatch(/^\d+, \d+, \d+ → \d+, \d+, \d+$/);
  });

  test("labels are shown in colours of their own, before and after", async () => {
    await viewer.start("small/mask0nocc.png", "Snap Mask to Edges");
    await expectPanelOf("mask");
    const [before, after] = [await viewer.colourAt([150, 255]), await viewer.colourAt([240, 255])];
    expect(after).toEqual(before);
    expect(new Set(before.slice(0, 3)).size).toBeGreaterThan(1);
    expect(await viewer.role("combobox", "Colour map").isVisible()).toBe(false);
  });

  test("flow is shown by direction, and one component in a colour map", async () => {
    await viewer.start("flow/flow10.flo", findTask("flow").title);
    await expectPanelOf("flow");
    await viewer.hover([300, 200]);
    expect(await viewer.text("value")).toMatch(/^\S+, \S+ px → \S+, \S+ px$/);
    expect(await viewer.frame.locator(".wheel").isVisible()).toBe(true);
    await viewer.choose("Shown channel", "Vertical");
    expect(await viewer.role("combobox", "Colour map").isVisible()).toBe(true);
  });
}
