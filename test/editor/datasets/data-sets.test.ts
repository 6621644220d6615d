import {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { removeFolder } from "../harness/server";
import { useEditor } from "../harness/use-editor";
import { fillWorkspace } from "../harness/workspace";
import {
  captions,
  guide,
  namesIn,
  outputChannel,
  pfm,
  readJson,
  sampleScene,
  smallScene,
  step,
  tabs,
  WIDTH,
  written,
} from "../host/support";
import {
  collapseAll,
  expand,
  refineRow,
  reportedScenes,
  row,
  rows,
  rowTexts,
  showView,
  topRows,
} from "./support";

const truth = pfm((x) => (x < WIDTH / 2 ? 10.4 : 20.4));
const scene = (name: string, depth = step()) => ({
  [`small/${name}/disp0.pfm`]: depth,
  [`small/${name}/disp0GT.pfm`]: truth,
  [`small/${name}/im0.ppm`]: guide(),
});

const FILES = {
  ...(await sampleScene("stereo/sample")),
  ...scene("=1+1"),
  ...scene("<b>bold"),
  ...scene("cut off", step().subarray(0, 500)),
  ...scene("plain"),
};

describe("data sets in the side bar", () => {
  const editor = useEditor({
    webgpu: true,
    files: FILES,
  });
  const report = (folder: string) => readJson(editor.path(folder, "edgewise-report.json"));
  let loggedBefore = 0;
  const logged = async () => (await outputChannel(editor)).slice(loggedBefore);
  const summary = (text: string) => expect.poll(logged).toContain(text);
  beforeAll(() => showView(editor));
  beforeEach(async () => {
    await editor.reset();
    await expect.poll(() => topRows(editor)).toEqual(["small", "stereo"]);
    await collapseAll(editor);
    loggedBefore = (await outputChannel(editor)).length;
  });
  afterEach(async () => {
    await editor.set("edgewise.engine", undefined);
    for (const name of namesIn(editor, "."))
      if (name !== "small" && name !== "stereo") removeFolder(editor.path(name));
    for (const name of readdirSync(editor.path("small"), { recursive: true, encoding: "utf8" }))
      if (name.includes(".refined.")) rmSync(editor.path("small", name));
    fillWorkspace(editor.folder, scene("cut off", FILES["small/cut off/disp0.pfm"]));
  });

  test("lists each scene with its files, and opens one with a click", async () => {
    await expand(editor, "stereo", "sample");
    await expect
      .poll(() => rowTexts(editor))
      .toEqual([
        "small Middlebury",
        "stereo Middlebury",
        "sample",
        "disp0.pfm depth",
        "im0.png image",
        "im1.png right image",
        "disp0GT.pfm ground truth",
        "mask0nocc.png mask",
        "calib.txt calibration",
      ]);
    await row(editor, "disp0.pfm").click();
    await expect.poll(() => tabs(editor)).toMatchObject([{ label: "disp0.pfm", viewType: "edgewise.depth" }]);
  });

  test("follows the disk, and shows a faulty edgewise.json without hiding the rest", async () => {
    await expand(editor, "small");
    cpSync(editor.path("small/plain"), editor.path("small/added"), { recursive: true });
    await row(editor, "added").waitFor();
    writeFileSync(editor.path("small/added/edgewise.json"), "{ oops");
    await expand(editor, "small/added");
    await rows(editor)
      .filter({ hasText: /^edgewise\.json, line 1/ })
      .waitFor();
    rmSync(editor.path("small/added"), { recursive: true });
    await expect
      .poll(() => rowTexts(editor))
      .toEqual(["small Middlebury", ...["<b>bold", "=1+1", "cut off", "plain"], "stereo Middlebury"]);
  });

  test("shows what arrived while it was hidden", async () => {
    await expand(editor, "small");
    await row(editor, "plain").waitFor();
    await editor.execute("workbench.view.explorer");
    cpSync(editor.path("small/plain"), editor.path("unseen/scene"), { recursive: true });
    await editor.page.getByRole("treeitem", { name: "unseen" }).waitFor();
    await showView(editor);
    await expect.poll(() => rowTexts(editor)).toContain("unseen Middlebury");
    rmSync(editor.path("unseen"), { recursive: true });
    await expect.poll(() => rowTexts(editor)).not.toContain("unseen Middlebury");
  });

  test("lists a batch's result and report, which leads to the scene with its calibration and mask", async () => {
    await refineRow(editor, "stereo", "fast preset");
    await expect.poll(() => reportedScenes(editor)).toEqual(["stereo/sample"]);
    const [{ before, after }] = report("edgewise-results/refine-fast").scenes;
    expect(after.mae).toBeLessThan(before.mae);

    await editor.reset();
    await row(editor, "refine-fast").waitFor();
    await expand(editor, "stereo", "sample");
    await expect.poll(() => rowTexts(editor)).toContain("disp0.pfm result of refine-fast");
    await row(editor, "refine-fast").click();
    await editor.webview().getByRole("button", { name: "stereo/sample" }).click();
    await expect
      .poll(() => captions(editor))
      .toEqual([
        expect.stringMatching(/^Input: disp0\.pfm/),
        expect.stringMatching(`^Result: disp0.pfm.*MAE ${after.mae.toPrecision(3)}`),
      ]);
    await editor
      .webview()
      .getByTestId("picture")
      .hover({ position: { x: 450, y: 300 } });
    await editor
      .webview()
      .getByText(/\d m\b/)
      .first()
      .waitFor();
    await editor
      .webview()
      .getByText(/non-occluded/i)
      .first()
      .waitFor({ state: "attached" });
    await editor.screenshot("click-through");
  });

  test("reports a bad scene and goes on; a retry updates its row, and no run replaces a tuned result", async () => {
    await refineRow(editor, "small", "fast preset");
    await summary("3 scenes solved, 0 done before, 1 failed.");
    await editor
      .webview()
      .getByRole("row", { name: /cut off.*Failed\. disp0\.pfm/ })
      .waitFor();
    const result = editor.path("edgewise-results/refine-fast/small/plain/disp0.pfm");
    const made = statSync(result).mtimeMs;

    writeFileSync(editor.path("small/cut off/disp0.pfm"), step(14));
    await expand(editor, "small");
    await refineRow(editor, "cut off", "fast preset");
    await summary("1 scene solved, 0 done before, 0 failed.");
    await expect.poll(() => editor.webview().getByTestId("counts").textContent()).toContain("4 of 4 done");
    const csv = readFileSync(editor.path("edgewise-results/refine-fast/edgewise-report.csv"), "utf8");
    expect(csv.match(/,done,/g)).toHaveLength(4);

    const tuned = editor.path("edgewise-results/refine-fast/small/cut off/disp0.pfm");
    writeFileSync(tuned, step(15));
    writeFileSync(editor.path("small/cut off/disp0.pfm"), step(16));
    await refineRow(editor, "small", "fast preset");
    await summary("0 scenes solved, 3 done before, 1 failed.");
    expect(readFileSync(tuned).equals(step(15))).toBe(true);
    expect(statSync(result).mtimeMs).toBe(made);
  });

  test("the report sorts by keyboard, keeps names as text, and exports as sorted", async () => {
    writeFileSync(editor.path("small/cut off/disp0.pfm"), step(14));
    await refineRow(editor, "small", "fast preset");
    const page = editor.webview();
    await page.getByRole("button", { name: "Sort by MAE before" }).press("Enter");
    await expect.poll(async () => (await reportedScenes(editor)).at(-1)).toBe("small/cut off");
    await editor.page.keyboard.press("Enter");
    await expect.poll(async () => (await reportedScenes(editor))[0]).toBe("small/cut off");
    expect(await reportedScenes(editor)).toContain("small/<b>bold");
    await page.getByRole("img", { name: /^MAE.* before and after: worse in \d of 4 scenes/ }).waitFor();

    for (const format of ["CSV", "JSON"]) {
      await page.getByRole("button", { name: `Export ${format}` }).press("Enter");
      await editor.answer(editor.path(`exported.${format.toLowerCase()}`));
      await written(editor, `exported.${format.toLowerCase()}`);
    }
    const lines = readFileSync(editor.path("exported.csv"), "utf8").trim().split("\r\n");
    expect(lines.slice(1).map((line) => line.split(",")[0])).toEqual(await reportedScenes(editor));
    expect(readJson(editor.path("exported.json"))).toEqual(report("edgewise-results/refine-fast"));
    expect(editor.consoleErrors).toEqual([]);
  });

  test("refines a selection with a saved recipe, beside the inputs, on WebGPU", async () => {
    const inputs = { depth: "a.pfm", guide: "a.png" };
    const recipe = {
      version: 1,
      task: "refine",
      preset: "fast",
      parameters: { smoothness: 2 },
      inputs,
      output: "b.pfm",
    };
    writeFileSync(editor.path("smooth.edgewise.json"), JSON.stringify(recipe));
    await editor.set("edgewise.engine", "gpu");
    await expand(editor, "small");
    await row(editor, "=1+1").click();
    await row(editor, "plain").click({ modifiers: ["ControlOrMeta"] });
    await refineRow(editor, "plain", "smooth.edgewise.json", "Beside Each Input");

    await expect.poll(() => reportedScenes(editor)).toEqual(["small/=1+1", "small/plain"]);
    await expect.poll(logged).toMatch(/plain\/disp0\.refined\.pfm: refine, fast, engine gpu/);
    expect(readJson(editor.path("small/plain/disp0.refined.pfm.edgewise.json")).parameters).toEqual({
      smoothness: 2,
    });
    expect(namesIn(editor, "small/cut off")).not.toContain("disp0.refined.pfm");
    await expect.poll(() => rowTexts(editor)).toContain("plain 1 result");
  });

  test("writes nothing through a results folder that links out of the workspace", async () => {
    for (const folder of ["../outside", "edgewise-results"]) mkdirSync(editor.path(folder));
    symlinkSync(editor.path("../outside"), editor.path("edgewise-results/refine-paper"));
    await refineRow(editor, "small", "paper preset");
    await editor.notification(/outside/);
    expect(namesIn(editor, "../outside")).toEqual([]);
  });

  test("asks for a set from the palette, but guesses nothing for a row that VS Code has lost", async () => {
    await editor.palette("Edgewise: Refine Scenes…");
    await editor.pick("stereo");
    await expect.poll(() => editor.page.locator(".quick-input-title").textContent()).toBe("Refine 1 scene");
    await editor.reset();
    await editor.host(({ commands }) => commands.executeCommand("edgewise.refineScenes", undefined));
    await editor.notification(/The list of scenes changed just then/);
  });

  test("lists 20,000 frames in ranges, and a batch over them tells the time left and can be cancelled", async () => {
    const staged = editor.path("../frames");
    for (const [name, bytes] of Object.entries(smallScene("."))) {
      const [folder, extension] = name.slice(2).split(".");
      const frame = (index: number) => `${staged}/${folder}/${String(index).padStart(5, "0")}.${extension}`;
      mkdirSync(`${staged}/${folder}`, { recursive: true });
      writeFileSync(frame(0), bytes);
      for (let index = 1; index < 20_000; index++) linkSync(frame(0), frame(index));
    }
    renameSync(staged, editor.path("frames"));
    await expand(editor, "frames", "00000 – 00199", "00003");
    await row(editor, "00003.pfm").waitFor();
    expect(await row(editor, "00000 – 00199").getAttribute("aria-setsize")).toBe("100");

    await refineRow(editor, "frames", "fast preset");
    const progress = await editor.notification(/\d+ of 20000 \(.+\), about (\d+ h )?\d+ (s|min) left/);
    await progress.getByRole("button", { name: "Cancel" }).click();
    await editor.notification(/Cancelled\. \d+ scenes? solved/);
    await expect.poll(() => tabs(editor)).toEqual([]);
    const folder = editor.path("edgewise-results/refine-fast/frames/depth");
    const results = readdirSync(folder).filter((name) => !name.endsWith(".edgewise.json"));
    expect(results.length).toBeLessThan(20_000);
    for (const name of results) expect(existsSync(`${folder}/${name}.edgewise.json`), name).toBe(true);
  });
});
