import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { scoreChange } from "../../../src/evaluation/change";
import { encodeResult, joinChunks, readInput } from "../../../src/formats";
import { crop } from "../../../src/model/raster";
import { disk } from "../../../src/node/disk";
import { withNodeHost } from "../../../src/node/host";
import { readRecipe } from "../../../src/pipeline/recipes";
import { solveJob } from "../../../src/pipeline/run";
import { PATIENCE_MS } from "../harness/patience.mjs";
import { useEditor } from "../harness/use-editor";
import {
  captions,
  drawn,
  enterParameter,
  isDirty,
  outputChannel,
  readJson,
  readMap,
  recipe,
  refined,
  sampleScene,
  smallScene,
  solveStatus,
  start,
  tabs,
  written,
} from "./support";

const SAMPLE = await sampleScene("sample");

/** The maps and pictures, cut to the rows of the objects, since a software adapter is slow. */
async function bandOfSample() {
  const files: typeof SAMPLE = {};
  for (const [name, bytes] of Object.entries(SAMPLE).filter(([name]) => /disp|im\d/.test(name))) {
    const content = name.endsWith(".pfm") ? "depth" : "picture";
    const { raster } = await readInput(bytes, name, content);
    const band = crop(raster, { x: 0, y: 290, width: raster.width, height: 120 });
    files[name] = joinChunks(await encodeResult(band, name, { content }));
  }
  return files;
}

async function solvedHere(result: string) {
  const recipe = await readRecipe(disk, `${result}.edgewise.json`);
  return (await withNodeHost({ engine: "cpu" }, (host) => solveJob(host, recipe))).solution.output;
}

/**
 * Notes each real device that a page's worker opens or closes. The software adapter passes for hardware, and the
 * timer that closes an idle device never fires.
 */
async function watchDevices(page: Page, events: string[]) {
  const spy = `{
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (options) {
      const device = await requestDevice.call(this, options);
      console.log("device opened");
      device.lost.then(({ reason }) => console.log(reason === "destroyed" ? "device closed on request" : "device lost"));
      return device;
    };
    Object.defineProperty(GPUAdapter.prototype, "info", { value: { vendor: "disguised" } });
    const wait = setTimeout;
    self.setTimeout = (action, ms) => (ms >= 10000 ? 0 : wait(action, ms));
  }`;
  await page.addInitScript(`if (self !== top && self.GPUAdapter) {
    const { blob } = Response.prototype;
    Response.prototype.blob = async function () { return new Blob([${JSON.stringify(spy)}, await blob.call(this)]); };
  }`);
  page.on("console", (message) => events.push(...(/^device (.*)/.exec(message.text())?.slice(1) ?? [])));
}

const LONG = recipe({
  inputs: { depth: "disp0.pfm", guide: "im0.png" },
  preset: "paper",
  parameters: { iterations: 10_000 },
});

const CASES = [
  {
    name: "on WebGPU",
    files: await bandOfSample(),
    webgpu: true,
    setting: "gpu",
    shown: "WebGPU",
    logged: "engine gpu",
  },
  {
    name: "with no WebGPU adapter",
    files: SAMPLE,
    webgpu: false,
    setting: "auto",
    shown: "CPU",
    logged: "engine cpu",
  },
];

describe("the main job", () => {
  describe.each(CASES)("$name", ({ files, webgpu, setting, shown, logged }) => {
    const devices: string[] = [];
    const editor = useEditor({
      files: { ...files, ...smallScene("small"), "sample/long.edgewise.json": LONG },
      webgpu,
      settings: { "edgewise.engine": setting },
      beforeLoad: (page) => watchDevices(page, devices),
    });

    test("opens the sample's disparity, refines it, writes a better map and compares it", async () => {
      await editor.open("sample/disp0.pfm");
      await drawn(editor);
      expect(await tabs(editor)).toMatchObject([{ viewType: "edgewise.depth" }]);

      await editor.palette("Edgewise: Refine Depth");
      // A software adapter is slow.
      await written(editor, "sample/disp0.refined.pfm.edgewise.json", 2 * PATIENCE_MS);
      const [input, result, truth] = await Promise.all(
        ["disp0", "disp0.refined", "disp0GT"].map((name) => readMap(editor.path(`sample/${name}.pfm`))),
      );
      const { before, after } = scoreChange(input, result, truth);
      expect(after.coverage).toBe(100);
      expect(after.mae).toBeLessThan(before.mae!);
      expect(after.rmse).toBeLessThan(before.rmse!);

      expect(readFileSync(editor.path("sample/disp0.pfm")).equals(files["sample/disp0.pfm"])).toBe(true);
      expect(readJson(editor.path("sample/disp0.refined.pfm.edgewise.json"))).toMatchObject({
        task: "refine",
        inputs: { guide: "im0.png", right: "im1.png" },
      });
      expect(await editor.webview().getByTestId("engine").textContent()).toContain(shown);
      await expect
        .poll(() => outputChannel(editor))
        .toMatch(`${editor.path("sample/disp0.refined.pfm")}: refine, best, ${logged}`);
      await expect
        .poll(() => captions(editor))
        .toEqual([expect.stringMatching(/^disp0\.pfm.*MAE/), expect.stringMatching(/^Result.*MAE/)]);
      expect(await isDirty(editor)).toBe(false);
      await editor.screenshot(`main-job-${setting}`);

      await editor.palette("Edgewise: Compare With…");
      await editor.pick("disp0GT.pfm");
      await expect
        .poll(() => captions(editor))
        .toEqual([expect.stringMatching(/^disp0GT/), expect.stringMatching(/^Result/)]);
      const figures = editor.webview().getByRole("table", { name: "Error figures" });
      await expect.poll(() => figures.textContent()).toContain(after.mae!.toPrecision(3).slice(0, 3));
      expect(editor.consoleErrors).toEqual([]);
      if (!webgpu) expect(result.raster).toEqual(await solvedHere(editor.path("sample/disp0.refined.pfm")));
    });

    if (!webgpu) return;

    test("opens a device only to solve, and closes it while the tab is hidden", async () => {
      await editor.reset();
      devices.length = 0;
      await editor.open("small/depth.pfm");
      await editor.webview().getByTestId("engine").filter({ hasText: shown }).waitFor();
      await drawn(editor);
      expect(devices).toEqual([]);

      await editor.execute("edgewise.filter", { file: "small/rgb.ppm" });
      await editor.execute("workbench.action.files.newUntitledFile");
      await expect.poll(() => devices).toEqual(["opened", "closed on request"]);
      await editor.open("small/rgb.ppm", "edgewise.image");
      await enterParameter(editor, "Smoothness", 2);
      await editor.execute("workbench.action.files.save");
      await expect.poll(() => devices).toEqual(["opened", "closed on request", "opened"]);
    });

    test("under auto, leaves a small job to the host's threads and gives a large one to the GPU", async () => {
      await editor.reset();
      await editor.set("edgewise.engine", "auto");
      devices.length = 0;
      await refined(editor, "small");
      await expect.poll(() => solveStatus(editor)).toMatch(/^Solved/);
      expect(await editor.webview().getByTestId("engine").textContent()).toContain("CPU");
      expect(devices).not.toContain("opened");
      await start(editor, "edgewise.runRecipe", "sample/long.edgewise.json");
      await expect.poll(() => devices).toContain("opened");
      await editor.reset();
    });
  });
});
