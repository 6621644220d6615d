import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { refineRow, reportedScenes, showView } from "../datasets/support";
import { useEditor } from "../harness/use-editor";
import { mountMemoryDrive } from "./memory-drive";
import {
  captions,
  guide,
  isDirty,
  press,
  readJson,
  readMap,
  recipe,
  refined,
  setParameter,
  smallScene,
  step,
  written,
} from "./support";

const editor = useEditor({ files: smallScene("a"), restricted: true });
beforeEach(() => editor.reset());

test("in Restricted Mode a map is refined, tuned, saved and compared", async () => {
  expect(await editor.host(({ workspace }) => workspace.isTrusted)).toBe(false);
  await refined(editor, "a");
  await setParameter(editor, "Smoothness", 2);
  await editor.execute("workbench.action.files.save");
  expect(readJson(editor.path("a/depth.refined.pfm.edgewise.json")).parameters).toEqual({ smoothness: 2 });
  await editor.palette("Edgewise: Compare With…");
  await editor.pick("depth.refined.pfm");
  await expect.poll(async () => (await captions(editor))[0]).toMatch(/^depth\.refined\.pfm/);
});

test("in Restricted Mode a data set is refined, and its report opens", async () => {
  await showView(editor);
  await refineRow(editor, "a", "fast preset");
  await expect.poll(() => reportedScenes(editor)).toHaveLength(1);
  expect(readJson(editor.path("edgewise-results/refine-fast/edgewise-report.json")).overall.done).toBe(1);
});

test("in Restricted Mode no expression is sent to a debugger", async () => {
  await editor.execute("edgewise.viewVariable", "depth");
  await editor.notification("off in Restricted Mode");
});

describe("on a virtual file system", () => {
  const bytes = {
    "depth.pfm": step(),
    "rgb.ppm": guide(),
    "input.edgewise.json": recipe({ output: "depth.pfm" }),
  };
  const files = Object.fromEntries(
    Object.entries(bytes).map(([name, data]) => [name, data.toString("base64")]),
  );
  const start = (command: string, address: string) =>
    editor.host(
      ({ commands, Uri }, [id, text]) => void commands.executeCommand(id, Uri.parse(text)),
      [command, address],
    );
  const contents = () =>
    editor.host(async ({ Uri, workspace: { fs } }) => {
      const names = (await fs.readDirectory(Uri.parse("memory:/"))).map(([name]) => name);
      const read = async (name: string) =>
        Buffer.from(await fs.readFile(Uri.parse(`memory:/${name}`))).toString("base64");
      return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await read(name)])));
    });

  beforeAll(async () => {
    await editor.host(mountMemoryDrive, { scheme: "memory", files, isReadonly: false });
    await editor.host(mountMemoryDrive, { scheme: "archive", files, isReadonly: true });
  });

  test("the guide is found, and the result and its recipe are written and saved again", async () => {
    await start("edgewise.refine", "memory:/depth.pfm");
    const expected = {
      ...files,
      "depth.refined.pfm": expect.any(String),
      "depth.refined.pfm.edgewise.json": expect.any(String),
    };
    await expect.poll(contents).toEqual(expected);
    const first = (await contents())["depth.refined.pfm"];

    await setParameter(editor, "Smoothness", 4);
    await editor.execute("workbench.action.files.save");
    expect(await isDirty(editor)).toBe(false);
    expect(await contents()).toEqual(expected);
    expect((await contents())["depth.refined.pfm"]).not.toBe(first);
  });

  test("a recipe cannot replace its input", async () => {
    await start("edgewise.runRecipe", "memory:/input.edgewise.json");
    await editor.notification("This is an input");
    expect(await contents()).toMatchObject(files);
  });

  test("a read-only one offers another place for the result", async () => {
    await start("edgewise.refine", "archive:/depth.pfm");
    await press(editor, "This file system is read-only", "Save Elsewhere…");
    await editor.answer(editor.path("elsewhere.pfm"));
    await written(editor, "elsewhere.pfm");
    expect((await readMap(editor.path("elsewhere.pfm"))).raster.data[0]).toBeCloseTo(10.4, 0);
  });
});
