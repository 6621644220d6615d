import { expect, test } from "vitest";
import type { Editor } from "../harness/editor";
import type { Viewer } from "./viewer";

const UNNAMED_CONTROL = /^\s*- (button|checkbox|combobox|slider|textbox|table)(?! ")/;

export function accessTests(editor: Editor, viewer: Viewer) {
  const press = async (...keys: string[]) => {
    for (const key of keys) await editor.page.keyboard.press(key);
  };
  const focused = () => viewer.picture.evaluate(() => document.activeElement?.ariaLabel);
  async function tabTo(label: string, key = "Tab") {
    for (let stop = 0; stop < 40 && (await focused()) !== label; stop++) await press(key);
    expect(await focused()).toBe(label);
  }

  test("a map is refined, tuned and measured by keyboard alone", async () => {
    await viewer.open("moto/disp0SGBM.pfm");
    await tabTo("Refine Depth", "Shift+Tab");
    await press("Enter");
    await viewer.solved();
    await tabTo("Wipe position");
    await press("ArrowRight");
    expect(await viewer.role("slider", "Wipe position").getAttribute("aria-valuenow")).toBe("52");
    await tabTo("Colour map");
    await press("Enter", "ArrowDown", "Enter");
    expect(await viewer.role("combobox", "Colour map").locator('[aria-selected="true"]').textContent()).toBe(
      "Viridis",
    );
    // A letter is a shortcut, and picks no entry of a closed list.
    await press("m");
    expect(await viewer.role("combobox", "Colour map").locator('[aria-selected="true"]').textContent()).toBe(
      "Viridis",
    );
    await tabTo("Smoothness");
    await press("ArrowRight");
    await expect
      .poll(async () => Number(await viewer.role("textbox", "Smoothness value").inputValue()))
      .toBeGreaterThan(1);
    await press("q", "Enter", "ArrowRight", "ArrowDown", "Enter");
    await expect.poll(() => viewer.text("measured")).toMatch(/^\d\d×\d\d pixels from 370, 248/);
    await press("?");
    expect(await viewer.role("dialog", "Keys").textContent()).toContain("Next comparison mode");
    await press("Escape");
    expect(await viewer.role("dialog", "Keys").isVisible()).toBe(false);
  });

  test("every control has a name", async () => {
    for (const title of ["Advanced", "Inputs", "File", "Export"]) await viewer.expand(title);
    const tree = (await viewer.frame.locator("body").ariaSnapshot()).split("\n");
    expect(tree.filter((line) => line.includes("slider")).length).toBeGreaterThan(5);
    expect(tree.filter((line) => UNNAMED_CONTROL.test(line))).toEqual([]);
  });

  test.each(["light", "high-contrast", "high-contrast-light", "dark"] as const)(
    "the page follows the %s theme",
    async (theme) => {
      await editor.setTheme(theme);
      const lightness = (property: string) =>
        viewer.frame
          .locator("body")
          .evaluate((body, name) => Number(/\d+/.exec(getComputedStyle(body)[name])), property);
      const [paper, ink] = theme.endsWith("light")
        ? ["backgroundColor", "color"]
        : ["color", "backgroundColor"];
      await expect.poll(async () => (await lightness(paper)) - (await lightness(ink))).toBeGreaterThan(150);
      await editor.screenshot(`viewer-${theme}`);
    },
  );

  test("in a pane 500 px wide every control is in reach, and the picture keeps its room", async () => {
    const window = editor.page.viewportSize()!;
    await editor.page.setViewportSize({ ...window, width: 548 });
    await expect.poll(() => viewer.picture.evaluate(() => innerWidth)).toBeLessThanOrEqual(500);
    await viewer.drawn();
    const outside = await viewer.frame
      .locator(".control, button, input")
      .evaluateAll((all) =>
        all.filter((one) => one.getBoundingClientRect().right > innerWidth).map(({ ariaLabel }) => ariaLabel),
      );
    expect(outside).toEqual([]);
    const { width, height } = (await viewer.picture.boundingBox())!;
    expect(width).toBeGreaterThan(480);
    expect(height).toBeGreaterThan(280);
    await editor.screenshot("viewer-narrow");
    await editor.page.setViewportSize(window);
  });
}
