// Against Debian's debugpy, which the tests' driver extension contributes as a debug adapter.
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { readInput } from "../../../src/formats";
import { start } from "../../cli/support";
import { clearNotifications } from "../harness/notifications";
import { removeFolder } from "../harness/server";
import { useEditor } from "../harness/use-editor";
import { waitFor } from "../harness/wait";
import { Viewer } from "../viewer/viewer";
import { answerDialog, captions, drawn, readMap, topOfRange, written, zoomIn, zoomOf } from "./support";

const PROGRAM = `import numpy as np, torch
from PIL import Image

def main(exec=None, bytes=None):
    x = np.tile(np.arange(96), (64, 1))
    depth = np.where(x < 48, 10, 20).astype(">f4")
    seen = Image.fromarray(np.dstack([np.where(x < 48, 40, 200)] * 3).astype("uint8"))
    batch = {"out/put": torch.arange(24.0, requires_grad=True).reshape(2, 1, 4, 3).transpose(2, 3).bfloat16()}
    huge = np.broadcast_to(np.float32(1), (8000, 8000))
    large = np.arange(2e6, dtype="f4").reshape(1000, 2000)
    breakpoint()
    depth *= 2
    breakpoint()
    return depth

globals()["open('ran', 'w')"] = np.ones((4, 4))
main()
`;

/** It has no source file, and runs in a folder that the editor does not know. */
const REMOTE_PROGRAM = `import debugpy, numpy as np
print(debugpy.listen(("127.0.0.1", 0))[1], flush=True)
debugpy.wait_for_client()
truth = np.where(np.tile(np.arange(96), (64, 1)) < 48, 10.0, 20.0)
depth = truth[None] + 0.5
debugpy.breakpoint()
pass
`;

const editor = useEditor({ files: { "program.py": Buffer.from(PROGRAM) } });
const variable = (name: string) =>
  editor.page.locator(".debug-variables .monaco-list-row").filter({ hasText: new RegExp(`^\\s*${name}`) });
const view = (what: unknown) => editor.execute("edgewise.viewVariable", what);
const viewRow = (evaluateName: string) => view({ container: {}, variable: { name: "", evaluateName } });

/** Copies the file of the active tab to the workspace, and reads it. */
async function shown(channel?: string) {
  await editor.host(async ({ Uri, window, workspace: { fs } }, path) => {
    await fs.writeFile(
      Uri.file(path),
      await fs.readFile(window.tabGroups.activeTabGroup.activeTab.input.uri),
    );
  }, editor.path("shown.npy"));
  return (await readInput(readFileSync(editor.path("shown.npy")), "shown.npy", "values", { channel })).raster;
}

async function debugUntilPaused(how: object) {
  await editor.host(({ debug, workspace }, how) => {
    const configuration = { type: "debugpy", name: "Test", request: "launch", ...how };
    return debug.startDebugging(workspace.workspaceFolders[0], configuration);
  }, how);
  await waitFor("the breakpoint", () => editor.host(({ debug }) => debug.activeStackItem?.frameId), 150_000);
  await editor.execute("workbench.view.debug");
  return async () => {
    await editor.host(({ debug }) => debug.stopDebugging());
    await waitFor("the session to end", () => editor.host(({ debug }) => !debug.activeStackItem));
  };
}

beforeEach(() => editor.reset());

describe("a local program", () => {
  beforeAll(() => debugUntilPaused({ program: editor.path("program.py"), console: "internalConsole" }));

  test("a tensor's batch and a large array arrive whole", async () => {
    await viewRow("batch['out/put']");
    await drawn(editor);
    expect([...(await shown("image1")).data]).toEqual([12, 15, 18, 21, 13, 16, 19, 22, 14, 17, 20, 23]);
    await view("large[::-1]");
    const { data } = await shown();
    expect([data.length, data[0], data.at(-1)]).toEqual([2e6, 1_998_000, 1999]);
  });

  test("what cannot be shown gets a message, and a name is never run", async () => {
    for (const [expression, message] of [
      ["huge", "huge: It has 244 MiB, and the limit is 128 MiB"],
      ["batch", "batch: It is of type dict"],
      ["x[0]", "x[0]: Its shape is (96,)"],
      ["absent", "absent: NameError"],
    ]) {
      await view(expression);
      await editor.notification(message);
      await clearNotifications(editor);
    }
    await viewRow("np.save('ran', x) or x");
    await editor.notification("No variable has this name here");
    await viewRow("open('ran', 'w')");
    expect(await shown()).toMatchObject({ width: 4, height: 4 });
    expect(readdirSync(editor.folder).filter((name) => name.startsWith("ran"))).toEqual([]);
  });

  test("a variable is refined with another as its guide, into the workspace", async () => {
    await viewRow("depth");
    await drawn(editor);
    await editor.palette("Edgewise: Refine Depth");
    await editor.pick("seen.npy");
    await written(editor, "depth.refined.npy");
    const { raster } = await readMap(editor.path("depth.refined.npy"));
    expect(raster.data[47] / raster.data[48]).toBeCloseTo(0.5, 1);
  });

  // Last, as it moves the program on.
  test("a variable opens from its menu, follows a step with its view, and is compared with its previous value", async () => {
    await editor.open("program.py");
    await editor.execute("workbench.action.closePanel");
    await editor.until(variable("depth"), () => variable("Locals").click());
    await editor.menu(variable("depth"), "View in Edgewise");
    await editor.execute("workbench.action.closeSidebar");
    await drawn(editor);
    await zoomIn(editor);
    const [zoom, top] = [await zoomOf(editor), await topOfRange(editor)];
    await editor.execute("workbench.action.debug.continue");
    await expect.poll(() => topOfRange(editor)).toBe(2 * top);
    expect(await zoomOf(editor)).toBe(zoom);

    // The stop takes the focus to the program, and the palette offers the command only for the array.
    await editor.page.getByText("Ln 14, Col").waitFor();
    await editor.execute("workbench.action.focusSecondEditorGroup");
    await editor.palette("Edgewise: Compare With Previous Value");
    await expect
      .poll(() => captions(editor))
      .toEqual([expect.stringMatching(/^depth \(previous\)/), expect.stringMatching(/^depth\.npy/)]);
    await drawn(editor);
    await editor.screenshot("debugger");
  });
});

describe("a remote program", () => {
  const viewer = new Viewer(editor);
  let elsewhere: string;
  beforeAll(async () => {
    // The source would otherwise take the focus whenever it has been fetched.
    await editor.set("debug.focusEditorOnBreak", false);
    elsewhere = mkdtempSync(join(tmpdir(), "edgewise-remote-"));
    const program = start("/usr/bin/python3", ["-c", REMOTE_PROGRAM], { cwd: elsewhere });
    const [port] = await once(program.child.stdout, "data");
    const detach = await debugUntilPaused({
      request: "attach",
      connect: { host: "127.0.0.1", port: Number(port) },
      justMyCode: false,
    });
    return async () => {
      await detach();
      program.child.kill();
      removeFolder(elsewhere);
    };
  });

  test("an expression opens from the Watch view, and is saved", async () => {
    const watched = editor.page
      .locator(".debug-watch .monaco-list-row")
      .filter({ hasText: "array(" })
      .first();
    await editor.until(watched, async () => {
      await editor.execute("workbench.debug.viewlet.action.addWatchExpression");
      await editor.page.getByPlaceholder("Expression to watch").fill("truth / 2", { timeout: 10_000 });
      await editor.page.keyboard.press("Enter");
    });
    await editor.menu(watched, "View in Edgewise");
    await drawn(editor);
    await editor.palette("Edgewise: Save Result As…");
    await answerDialog(editor, "half.pfm", "truth_2.npy");
    await written(editor, "half.pfm");
    const { data } = (await readMap(editor.path("half.pfm"))).raster;
    expect([data[47], data[48]]).toEqual([5, 10]);
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test("a typed expression is scored against a variable, and seen in 3D", async () => {
    await editor.execute("workbench.action.closeSidebar");
    await editor.execute("workbench.action.closePanel");
    await editor.palette("View in Edgewise");
    await editor.page.getByText("An expression that gives").waitFor();
    await editor.answer("depth[0] + 1");
    await drawn(editor);
    await editor.palette("Edgewise: Compare With…");
    await editor.pick("depth.npy");
    await expect.poll(() => captions(editor)).toHaveLength(2);
    await viewer.role("button", "Choose Ground Truth…").click();
    await editor.pick("truth.npy");
    await expect.poll(() => viewer.row("Error figures", "MAE")).toEqual([0.5, 1.5]);
    await editor.screenshot("debugger-score");
    await viewer.press("v");
    await expect.poll(() => viewer.text("camera")).toContain("a guess");
  });
});
