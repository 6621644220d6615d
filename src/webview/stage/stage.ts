import { cloudSourceOf, hasPoints } from "../cloud/source";
import { CloudView } from "../cloud/view";
import { mainPicture, sceneOf } from "../scene/scene";
import { changeView } from "../state/actions";
import type { Editor, State } from "../state/state";
import { currentOf } from "../state/versions";
import { html, onThemeChange, oncePerFrame, setAttributes } from "../ui/dom";
import { FlatView } from "./flat";
import { captions } from "./captions";
import { progressBar, wipeHandle } from "./furniture";
import { followKeyboard, followPointer } from "./input";
import { messages } from "./messages";

export interface Stage {
  readonly element: HTMLElement;
  readonly canvas: HTMLCanvasElement;
}

/** All that the canvas depends on. A pointer that only hovers is no reason to draw again. */
function drawnFrom(state: State): unknown[] {
  const { view, selection, loads, live, stage, tool, brush, stroke, draft, page, cursorByKeys } = state;
  const cursorIsDrawn = cursorByKeys || tool === "brush" || sceneOf(state).layout === "side";
  return [
    sceneOf(state),
    view,
    selection,
    loads,
    live,
    stage,
    tool,
    brush,
    stroke,
    draft,
    page,
    cursorIsDrawn && state.cursor,
  ];
}

function pointerStyle(state: State): string {
  return state.view.in3d ? "turn" : state.tool === "pan" ? "move" : "point";
}

export function stage(editor: Editor): Stage {
  const { store } = editor;
  const canvas = html("canvas", { tabindex: 0, role: "application", "data-testid": "picture" });
  const context = canvas.getContext("2d")!;
  const drawSoon = oncePerFrame(draw);
  const redraw = (): void => {
    canvas.ariaBusy = "true";
    drawSoon();
  };
  const [flat, cloud] = [new FlatView(redraw), new CloudView(redraw)];

  function draw(): void {
    const { state } = store;
    context.clearRect(0, 0, canvas.width, canvas.height);
    // Lets the benchmark tell one preview from the next.
    canvas.dataset.painting = mainPicture(state)?.painting.key;
    canvas.ariaBusy = String(!(state.view.in3d && cloudSourceOf(state) ? cloud : flat).draw(context, state));
  }

  // Sizing a canvas blanks it, so it is drawn again before the next paint, and not a frame later.
  const resizes = new ResizeObserver(([{ contentRect, devicePixelContentBoxSize }]) => {
    const { width, height } = contentRect;
    if (width < 1 || height < 1) return;
    const exact = devicePixelContentBoxSize?.at(0);
    const agrees = exact && Math.abs(exact.inlineSize - width * devicePixelRatio) < 2;
    canvas.width = agrees ? exact.inlineSize : Math.round(width * devicePixelRatio);
    canvas.height = agrees ? exact.blockSize : Math.round(height * devicePixelRatio);
    store.update({ stage: { width, height } });
    draw();
  });
  resizes.observe(
    canvas,
    "devicePixelContentBoxSize" in ResizeObserverEntry.prototype ? { box: "device-pixel-content-box" } : {},
  );

  store.watch(drawnFrom, redraw);
  store.watch(
    (state) => state.view.in3d && currentOf(state) && !hasPoints(state),
    (pointless) => pointless && changeView(editor, { in3d: false }),
  );
  store.watch(pointerStyle, (style) => (canvas.dataset.pointer = style));
  store.watch(
    (state) => [mainPicture(state)?.label ?? "Picture", state.view.in3d],
    ([label, in3d]) =>
      setAttributes(canvas, { "aria-label": `${label}${in3d ? " in 3D" : ""}. Press ? for the keys.` }),
  );
  document.addEventListener(
    "keyup",
    ({ key }) => key === "Tab" && canvas.toggleAttribute("data-keyed", true),
  );
  canvas.addEventListener("pointerdown", () => canvas.toggleAttribute("data-keyed", false));
  onThemeChange(redraw);
  followPointer(editor, canvas);
  followKeyboard(editor, canvas);

  const parts = [canvas, wipeHandle(editor), captions(editor), progressBar(editor), messages(editor)];
  return { element: html("div", { class: "stage" }, ...parts), canvas };
}
