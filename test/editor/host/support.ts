import { unzipSync, zipSync } from "fflate";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readInput } from "../../../src/formats";
import { sampleFiles } from "../../../src/sample/files";
import { fileOf, plane, stepGuide } from "../../cli/support";
import type { Editor } from "../harness/editor";
import { waitFor } from "../harness/wait";

export { outputChannel } from "../harness/log";

export const WIDTH = 96;
export const HEIGHT = 64;

export function pfm(valueAt: (x: number, y: number) => number, width = WIDTH, height = HEIGHT) {
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) values[(height - 1 - y) * width + x] = valueAt(x, y);
  return Buffer.concat([Buffer.from(`Pf\n${width} ${height}\n-1\n`), Buffer.from(values.buffer)]);
}

/** A noisy step from `far` to twice that. */
export const step = (far = 10) => pfm((x, y) => (x < WIDTH / 2 ? far : 2 * far) + ((x * 7 + y * 13) % 5) / 5);

/** A PNG of 16-bit depths, or with three channels a colour picture. */
export const png = (channels: 1 | 3, far = 5000) =>
  fileOf(
    channels === 1
      ? plane(WIDTH, HEIGHT, (x) => (x < WIDTH / 2 ? far : 2 * far), Uint16Array)
      : stepGuide(WIDTH, HEIGHT),
    "a.png",
  );

export function guide(width = WIDTH, height = HEIGHT) {
  const pixels = Buffer.alloc(width * height * 3).map((_, i) =>
    Math.floor(i / 3) % width < width / 2 ? 40 : 120 + 40 * (i % 3),
  );
  return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), pixels]);
}

/** A scene small enough to solve at once, in a folder of its own. */
export const smallScene = (folder: string) => ({
  [`${folder}/depth.pfm`]: step(),
  [`${folder}/rgb.ppm`]: guide(),
});

/** Rendering takes seconds, so the files are kept in build/ for as long as their source stays the same. */
async function renderedSample(): Promise<Record<string, Uint8Array>> {
  const source = createHash("sha256");
  for (const name of readdirSync("src/sample")) source.update(readFileSync(join("src/sample", name)));
  const kept = `build/sample-${source.digest("hex").slice(0, 16)}.zip`;
  if (!existsSync(kept)) {
    writeFileSync(`${kept}.${process.pid}`, zipSync(await sampleFiles(), { level: 0 }));
    renameSync(`${kept}.${process.pid}`, kept);
  }
  return unzipSync(readFileSync(kept));
}

/** The generated sample, with its truth, mask and calibration, in a folder of its own. */
export async function sampleScene(folder: string) {
  const sample = await renderedSample();
  return Object.fromEntries(Object.entries(sample).map(([name, bytes]) => [`${folder}/${name}`, bytes]));
}

export const readMap = (path: string) => readInput(readFileSync(path), path, "depth");
export const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));
export const namesIn = (editor: Editor, folder: string) => readdirSync(editor.path(folder)).sort();

export const written = (editor: Editor, file: string, timeoutMs?: number) =>
  waitFor(file, () => existsSync(editor.path(file)), timeoutMs);

export const tabs = (editor: Editor) =>
  editor.host(({ window }) =>
    window.tabGroups.all.flatMap((group) =>
      group.tabs.map(({ label, isDirty, isActive, input }) => ({
        label,
        isDirty,
        isActive,
        viewType: (input as { viewType?: string })?.viewType,
      })),
    ),
  );

export const isDirty = async (editor: Editor) => (await tabs(editor)).some((tab) => tab.isDirty);

export const captions = (editor: Editor, index = 0) =>
  editor.webview(index).getByTestId("caption").allTextContents();

export async function drawn(editor: Editor, index = 0) {
  await editor.webview(index).getByTestId("zoom").filter({ hasText: "×" }).waitFor();
  await editor.webview(index).locator('[data-testid="picture"][aria-busy="false"]').waitFor();
}

const field = (editor: Editor, title: string, index = 0) =>
  editor.webview(index).getByTitle(title, { exact: true }).locator("input");

export const solveStatus = (editor: Editor) => editor.webview().getByTestId("solve-status").textContent();

export const smoothness = (editor: Editor) => field(editor, "Smoothness value");

export async function enterParameter(editor: Editor, label: string, value: number) {
  await field(editor, `${label} value`).fill(String(value));
  await field(editor, `${label} value`).press("Enter");
}

export async function setParameter(editor: Editor, label: string, value: number, section?: string) {
  if (section) await editor.webview().getByText(section, { exact: true }).click();
  await enterParameter(editor, label, value);
  await expect.poll(() => isDirty(editor)).toBe(true);
}

export async function topOfRange(editor: Editor, index = 0) {
  return Number(await field(editor, "Range to", index).inputValue());
}

/** Starts a command by its id without waiting for its end, which may need an answer. */
export function start(editor: Editor, command: string, file?: string) {
  return editor.host(
    ({ commands, Uri }, { command, path }) =>
      void commands.executeCommand(command, ...(path ? [Uri.file(path)] : [])),
    { command, path: file && editor.path(file) },
  );
}

/** Opens a small scene's map and refines it, which leaves the document clean. */
export async function refined(editor: Editor, folder: string) {
  await editor.execute("edgewise.refine", { file: `${folder}/depth.pfm` });
  expect(namesIn(editor, folder)).toContain("depth.refined.pfm");
}

/** Presses a button of the modal dialog that has this text. */
export async function press(editor: Editor, text: string, name: string) {
  const dialog = editor.dialog.filter({ hasText: text });
  await dialog.getByRole("button", { name, exact: true }).click();
  await dialog.waitFor({ state: "detached" });
}

export function recipe(fields: object) {
  const inputs = { depth: "depth.pfm", guide: "rgb.ppm" };
  return Buffer.from(JSON.stringify({ version: 1, task: "refine", inputs, output: "out.pfm", ...fields }));
}

export const zoomOf = (editor: Editor, index = 0) => editor.webview(index).getByTestId("zoom").textContent();

export async function zoomIn(editor: Editor, index = 0) {
  const before = await zoomOf(editor, index);
  await editor.webview(index).getByTestId("picture").press("+");
  await expect.poll(() => zoomOf(editor, index)).not.toBe(before);
  await drawn(editor, index);
}

/** Types a path into VS Code's own file dialog, once that has put its suggestion in. */
export async function answerDialog(editor: Editor, path: string, suggestion = "") {
  const input = editor.page.locator(".quick-input-widget:visible .quick-input-box input");
  await expect.poll(() => input.inputValue()).toContain(editor.path(suggestion));
  await editor.choices.first().waitFor();
  await editor.answer(editor.path(path));
}
