import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { encodeResult, joinChunks, readInput } from "../../../src/formats";
import { describeWithData } from "../../support/data";
import { useEditor } from "../harness/use-editor";
import { accessTests } from "./access";
import { compareTests } from "./compare";
import { MARKUP_NAME, fileTests } from "./files";
import { LARGE } from "./large-map";
import { lookTests } from "./look";
import { DAMAGE, tuneTests } from "./tune";
import { Viewer } from "./viewer";

const files = {
  moto: "stereo/Motorcycle",
  whale: "formats/flow/RubberWhale",
  "frames/a.pfm": "stereo/Motorcycle/disp0SGBM.pfm",
  "frames/b.pfm": "stereo/Motorcycle/disp0GT.pfm",
  "damaged/im0.png": "stereo/Motorcycle/im0.png",
  "tum_depth.png": "formats/png16/tum_depth.png",
  "layers.exr": "formats/exr/blender_multilayer_half.exr",
};

async function prepare(folder: string) {
  const bytesOf = (file: string) => readFileSync(join(folder, file));
  const { raster: truth } = await readInput(bytesOf("moto/disp0GT.pfm"), "truth.pfm", "depth");
  async function writeChanged(file: string, change: (value: number, x: number, y: number) => number) {
    const data = Float32Array.from(truth.data, (value, at) =>
      change(value, at % truth.width, Math.floor(at / truth.width)),
    );
    writeFileSync(
      join(folder, file),
      joinChunks(await encodeResult({ ...truth, data }, file, { content: "depth" })),
    );
  }
  const { middle, radius, offset } = DAMAGE;
  await writeChanged(
    "damaged/disp0.pfm",
    (value, x, y) => value + (Math.hypot(x - middle[0], y - middle[1]) < radius ? offset : 0),
  );
  await writeChanged("relative.pfm", (value) => 0.02 * value + 3);

  const matched = bytesOf("moto/disp0SGBM.pfm");
  writeFileSync(join(folder, MARKUP_NAME), matched.subarray(0, 5000));
  matched.subarray(matched.length - 4 * truth.data.length).swap32();
  writeFileSync(join(folder, "swapped.pfm"), matched);
  await LARGE.write(join(folder, "large.npy"));
}

// A window takes long to start, so all share one. Within a group, each test goes on from the last.
describeWithData("the viewer", () => {
  const editor = useEditor({ files, prepare });
  const viewer = new Viewer(editor);
  const hosts = new Set<string>();
  beforeAll(async () => {
    await editor.execute("workbench.action.closeSidebar");
    editor.page.on("request", (request) => {
      if (request.url().startsWith("http") && request.frame() !== editor.page.mainFrame())
        hosts.add(new URL(request.url()).hostname);
    });
  });

  describe("look", () => lookTests(editor, viewer));
  describe("files", () => fileTests(editor, viewer));
  describe("tune", () => tuneTests(editor, viewer));
  describe("compare", () => compareTests(editor, viewer));
  describe("access", () => accessTests(editor, viewer));

  test("logged no error, and asked only VS Code for anything", () => {
    expect(editor.consoleErrors).toEqual([]);
    expect(hosts.size).toBeGreaterThan(0);
    // VS Code's service worker answers for this name from the extension's own files.
    expect(
      [...hosts].filter((host) => host !== "127.0.0.1" && !host.endsWith(".vscode-resource.vscode-cdn.net")),
    ).toEqual([]);
  });
});
