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
import { beforeAll, beforeEach, expect, test } from "vitest";
import { describeWithData } from "../../support/data";
import { useEditor } from "../harness/use-editor";
import {
  captions,
  guide,
  namesIn,
  outputChannel,
  pfm,
  readJson,
  smallScene,
  step,
  tabs,
  WIDTH,
  written,
} from "../host/support";
import { collapseAll, expand, refineRow, reportedScenes, row, rows, rowTexts, showView } from "./support";

const truth = pfm((x) => (x < WIDTH / 2 ? 10.4 : 20.4));
const scene = (name: string, depth = step()) => ({
  [`small/${name}/disp0.pfm`]: depth,
  [`small/${name}/disp0GT.pfm`]: truth,
  [`small/${name}/im0.ppm`]: guide(),
});

describeWithData("data sets in the side bar", () => {
  const editor = useEditor({
    webgpu: true,
    files: {
      "stereo/Motorcycle": "stereo/Motorcycle",
      "stereo/Teddy": "stereo/Teddy",
      ...scene("=1+1"),
      ...scene("<b>bold"),
      ...scene("cut off", step().subarray(0, 500)),
      ...scene("plain"),
    },
  });
  const report = (folder: string) => readJson(editor.path(folder, "edgewise-report.json"));
  const summary = (text: string) => expect.poll(() => outputChannel(editor)).toContain(text);
  beforeAll(() => showView(editor));
  beforeEach(async () => {
    await editor.reset();
    await collapseAll(editor);
  });

  test("lists each scene with its files, and opens one with a click", async () => {
    await expand(editor, "stereo", "Motorcycle");
    await expect
      .poll(() => rowTexts(editor))
      .toEqual([
        "small Middlebury",
        "stereo Middlebury",
        "Motorcycle",
        "disp0SGBM.pfm depth",
        "disp0Sparse.pfm depth",
        "im0.png image",
        "im1.png right image",
        "disp0GT.pfm ground truth",
        "mask0nocc.png mask",
        "calib.txt calibration",
        "Teddy",
      ]);
    await row(editor, "disp0SGBM.pfm").click();
    await expect
      .poll(() => tabs(editor))
      .toMatchObject([{ label: "disp0SGBM.pfm", viewType: "edgewise.depth" }]);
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

  test("refines a real set, and its report leads to the comparison", async () => {
    await refineRow(editor, "stereo", "best preset");
    await expect.poll(() => reportedScenes(editor)).toEqual(["stereo/Motorcycle", "stereo/Teddy"]);
    const { overall, scenes } = report("edgewise-results/refine-best");
    expect(overall).toMatchObject({ done: 2, failed: 0, scored: 2 });
    for (const { before, after } of scenes) expect(after.mae).toBeLessThan(before.mae);

    await editor.webview().getByRole("button", { name: "stereo/Teddy" }).click();
    await expect
      .poll(async () => (await captions(editor)).join())
      .toContain(`MAE ${scenes[1].after.mae.toPrecision(3)}`);
    expect(await captions(editor)).toHaveLength(2);
  });

  test("reports a bad scene and goes on; a second run redoes only what changed", async () => {
    await refineRow(editor, "small", "fast preset");
    await summary("3 scenes solved, 0 done before, 1 failed.");
    await editor
      .webview()
      .getByRole("row", { name: /cut off.*Failed\. disp0\.pfm/ })
      .waitFor();
    const result = editor.path("edgewise-results/refine-fast/small/plain/disp0.pfm");
    const made = statSync(result).mtimeMs;

    writeFileSync(editor.path("small/cut off/disp0.pfm"), step(14));
    await refineRow(editor, "small", "fast preset");
    await summary("1 scene solved, 3 done before, 0 failed.");
    expect(statSync(result).mtimeMs).toBe(made);
    await expect.poll(() => editor.webview().getByTestId("counts").textContent()).toContain("4 of 4 done");
  });

  test("the report sorts by keyboard, keeps names as text, and exports", async () => {
    await editor.open("edgewise-results/refine-fast/edgewise-report.json");
    const page = editor.webview();
    await page.getByRole("button", { name: "Sort by MAE before" }).press("Enter");
    await expect.poll(async () => (await reportedScenes(editor)).at(-1)).toBe("small/cut off");
    await editor.page.keyboard.press("Enter");
    await expect.poll(async () => (await reportedScenes(editor))[0]).toBe("small/cut off");
    expect(await reportedScenes(editor)).toContain("small/<b>bold");
    await page.getByRole("img", { name: /^MAE before and after: worse in \d of 4 scenes/ }).waitFor();

    for (const format of ["CSV", "JSON"]) {
      await page.getByRole("button", { name: `Export ${format}` }).click();
      await editor.answer(editor.path(`exported.${format.toLowerCase()}`));
      await written(editor, `exported.${format.toLowerCase()}`);
    }
    expect(readFileSync(editor.path("exported.csv"), "utf8").trim().split("\r\n")).toHaveLength(5);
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
    await row(editor, "=1+1").click({ modifiers: ["ControlOrMeta"] });
    await row(editor, "plain").click({ modifiers: ["ControlOrMeta"] });
    await row(editor, "small").click({ modifiers: ["ControlOrMeta"] });
    await refineRow(editor, "plain", "smooth.edgewise.json", "Beside Each Input");

    await expect.poll(() => reportedScenes(editor)).toEqual(["small/=1+1", "small/plain"]);
    await editor.set("edgewise.engine", undefined);
    expect(await outputChannel(editor)).toMatch(/plain\/disp0\.refined\.pfm: refine, fast, engine gpu/);
    expect(readJson(editor.path("small/plain/disp0.refined.pfm.edgewise.json")).parameters).toEqual({
      smoothness: 2,
    });
    expect(namesIn(editor, "small/cut off")).not.toContain("disp0.refined.pfm");
    await expect.poll(() => rowTexts(editor)).toContain("plain 1 result");
  });

  test("writes nothing through a results folder that links out of the workspace", async () => {
    mkdirSync(editor.path("../outside"));
    symlinkSync(editor.path("../outside"), editor.path("edgewise-results/refine-paper"));
    await refineRow(editor, "small", "paper preset");
    await editor.notification(/outside/);
    expect(namesIn(editor, "../outside")).toEqual([]);
  });

  test("asks for a set from the palette, but guesses nothing for a row that VS Code has lost", async () => {
    await editor.palette("Edgewise: Refine Scenes…");
    await editor.pick("stereo");
    await editor.page.getByText("Refine 2 scenes").waitFor();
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
    const progress = await editor.notification(/\d+ of 20000, about (\d+ h )?\d+ (s|min) left/);
    await progress.getByRole("button", { name: "Cancel" }).click();
    await editor.notification(/Cancelled\. \d+ scenes? solved/);
    await expect.poll(() => tabs(editor)).toEqual([]);
    const folder = editor.path("edgewise-results/refine-fast/frames/depth");
    const results = readdirSync(folder).filter((name) => !name.endsWith(".edgewise.json"));
    expect(results.length).toBeLessThan(20_000);
    for (const name of results) expect(existsSync(`${folder}/${name}.edgewise.json`), name).toBe(true);
  });
});
