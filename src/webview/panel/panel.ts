import { hasPoints } from "../cloud/source";
import { exportPly } from "../exports/ply";
import { scoredPairs } from "../state/pairs";
import type { Editor, SectionName, State } from "../state/state";
import { currentOf, holdsMeasurements } from "../state/versions";
import { disclosure } from "../ui/controls";
import { type Child, html } from "../ui/dom";
import { shownWhile } from "../ui/live";
import { button } from "../ui/toolkit";
import { brushControls } from "./brush";
import { cloudControls } from "./cloud";
import { figures } from "./figures";
import { fileControls } from "./file";
import { measurements } from "./measure";
import { overlayControls } from "./overlays";
import { tuneControls } from "./tune";

function scorable(state: State): boolean {
  const current = currentOf(state);
  return scoredPairs(state).length > 0 || (current !== undefined && holdsMeasurements(current));
}

/** Everything that is not needed at a glance. A section shows only while it applies. */
export function panel(editor: Editor, exportPng: () => Promise<void>): HTMLElement {
  const { store } = editor;
  function section(
    name: SectionName,
    title: string,
    applies: (state: State) => unknown,
    ...content: Child[]
  ): HTMLElement {
    const element = disclosure(title, name !== "file" && name !== "export", ...content);
    element.dataset.section = name;
    store.watch(
      ({ revealed }) => revealed,
      (revealed) => {
        if (revealed?.section !== name) return;
        element.open = true;
        requestAnimationFrame(() => element.scrollIntoView({ block: "nearest" }));
      },
    );
    return shownWhile(editor, applies, element);
  }
  const exports = html(
    "div",
    { class: "actions" },
    button("View as PNG…", () => void exportPng()),
    shownWhile(
      editor,
      hasPoints,
      button("Points as PLY…", () => void exportPly(editor)),
    ),
  );
  const element = html(
    "aside",
    { class: "panel", "aria-label": "Panel" },
    section("brush", "Brush", ({ tool }) => tool === "brush", ...brushControls(editor)),
    section("measure", "Measure", ({ view }) => view.measurement && !view.in3d, measurements(editor)),
    section("cloud", "3D", ({ view }) => view.in3d, cloudControls(editor)),
    section("tune", "Tune", ({ page }) => page.job ?? page.tasks.length, tuneControls(editor)),
    section("figures", "Accuracy", scorable, ...figures(editor)),
    section(
      "overlays",
      "Overlays",
      (state) => currentOf(state) && !state.view.in3d,
      ...overlayControls(editor),
    ),
    section("file", "File", currentOf, fileControls(editor)),
    section("export", "Export", currentOf, exports),
  );
  return shownWhile(editor, ({ view }) => view.panelOpen, element);
}
