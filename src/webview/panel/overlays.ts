import { opacityOf } from "../scene/coats";
import { changeView, showOverlay } from "../state/actions";
import { OVERLAYS, type Overlay } from "../state/settings";
import type { Editor, State } from "../state/state";
import { currentOf, holdsMeasurements, keyOfRole } from "../state/versions";
import { slider } from "../ui/controls";
import { html } from "../ui/dom";
import { shownWhile } from "../ui/live";
import { checkbox } from "../ui/toolkit";

const LABELS: Record<Overlay, readonly [label: string, help: string]> = {
  guide: ["Guide image", "The picture of the same view (G)"],
  relief: ["Relief", "Lights the surface from the top left"],
  edges: ["Guide edges", "Where the guide image has edges"],
  confidence: ["Confidence", "Darkens what is not trusted"],
  holes: ["Holes", "Marks missing values; over a result, those of its input (H)"],
};

function applies(state: State, overlay: Overlay): boolean {
  const current = currentOf(state);
  if (overlay === "confidence")
    return Boolean(state.live?.full?.confidence ?? keyOfRole(state, "confidence"));
  return overlay === "guide" || overlay === "edges" || (current !== undefined && holdsMeasurements(current));
}

export function overlayControls(editor: Editor): HTMLElement[] {
  const { store } = editor;
  return OVERLAYS.map((overlay) => {
    const [label, title] = LABELS[overlay];
    const isOn = ({ view }: State): boolean => view.overlays.includes(overlay);
    const opacity = store.bind(
      (state) => opacityOf(state, overlay),
      (value) => changeView(editor, { opacities: { ...store.state.view.opacities, [overlay]: value } }),
    );
    const element = html(
      "div",
      { class: "row overlay", title },
      checkbox(
        label,
        store.bind(isOn, (on) => void showOverlay(editor, overlay, on)),
      ),
      shownWhile(
        editor,
        isOn,
        slider(`${label} opacity`, opacity, (value) => `${Math.round(100 * value)} %`),
      ),
    );
    return shownWhile(editor, (state) => applies(state, overlay), element);
  });
}
