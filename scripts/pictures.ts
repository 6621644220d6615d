// Makes the icon's PNG, and the pictures of the README and the walkthrough from the sample in real VS Code.
import { mkdirSync, readFileSync } from "node:fs";
import type { Size } from "../src/model/raster";
import { captureFiles } from "../src/sample/captures";
import { sampleFiles } from "../src/sample/files";
import { expand, refineRow, showView } from "../test/editor/datasets/support";
import { launchBrowser } from "../test/editor/harness/browser";
import type { Editor } from "../test/editor/harness/editor";
import { openEditor } from "../test/editor/harness/open";
import { Viewer } from "../test/editor/viewer/viewer";

const ICON_SIDE = 256;

async function renderIcon() {
  const browser = await launchBrowser(false);
  const page = await browser.newPage({ viewport: { width: ICON_SIDE, height: ICON_SIDE } });
  await page.setContent(`<body style="margin: 0">${readFileSync("media/icon.svg", "utf8")}`);
  await page.screenshot({ path: "media/icon.png", omitBackground: true });
  await browser.close();
}

async function photograph(editor: Editor) {
  const viewer = new Viewer(editor);
  const forWalkthrough = async (name: string) => {
    await editor.page.mouse.move(0, 0);
    await editor.page.screenshot({ path: `media/walkthrough/${name}.jpg`, quality: 80, scale: "css" });
  };
  await editor.execute("workbench.action.closeSidebar");
  await viewer.open("sample/disp0.pfm");
  await forWalkthrough("open");

  await editor.execute("edgewise.refine");
  await viewer.solved();
  await viewer.frame.getByTestId("caption").filter({ hasText: "MAE" }).nth(1).waitFor();
  await forWalkthrough("refine");

  await viewer.press("v");
  await forWalkthrough("compare");

  await editor.reset();
  await showView(editor);
  await refineRow(editor, "sample", "best preset");
  await editor.webview().getByRole("table").waitFor();
  await expand(editor, "sample");
  await editor.page.getByText("calib.txt").waitFor();
  await forWalkthrough("data-sets");
}

/** A camera's frame and a matcher's map, side by side, each against its result. */
async function photographBoth(editor: Editor) {
  await editor.execute("workbench.action.closeSidebar");
  for (const [index, file] of ["capture/depth/1.png", "sample/disp0.pfm"].entries()) {
    const viewer = new Viewer(editor, index);
    if (index > 0) await editor.execute("workbench.action.newGroupRight");
    await editor.execute("edgewise.open", { file });
    await viewer.frame.getByTestId("zoom").waitFor();
    await editor.execute("edgewise.refine");
    await viewer.solved();
    await viewer.frame.getByTestId("caption").filter({ hasText: "MAE" }).nth(1).waitFor();
    if (index === 0) await viewer.press("t");
  }
  await editor.page.mouse.move(0, 0);
  await editor.page.screenshot({ path: "media/screenshot.png" });
}

async function inWindow(
  folders: Record<string, object>,
  viewport: Size,
  use: (editor: Editor) => Promise<void>,
) {
  const files = Object.entries(folders).flatMap(([folder, all]) =>
    Object.entries(all).map(([name, bytes]) => [`${folder}/${name}`, bytes]),
  );
  const editor = await openEditor({
    files: Object.fromEntries(files),
    workspaceName: "scenes",
    viewport,
    deviceScaleFactor: 1.5,
    settings: { "breadcrumbs.enabled": false, "workbench.statusBar.visible": false },
  });
  await use(editor).finally(editor.close);
}

async function main() {
  mkdirSync("media/walkthrough", { recursive: true });
  await renderIcon();
  const [sample, capture] = [await sampleFiles(), await captureFiles("camera")];
  await inWindow({ sample, capture }, { width: 1480, height: 660 }, photographBoth);
  await inWindow({ sample }, { width: 1120, height: 720 }, photograph);
}

void main();
