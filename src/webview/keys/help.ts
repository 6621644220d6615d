import type { Editor } from "../state/state";
import { html } from "../ui/dom";
import { iconButton } from "../ui/toolkit";
import { SHORTCUTS } from "./shortcuts";

export function helpDialog({ store }: Editor): HTMLElement {
  const groups = Object.entries(SHORTCUTS).map(([heading, shortcuts]) => {
    const entries = shortcuts.flatMap(({ shown, help }) => [
      html("dt", {}, ...shown.map((name) => html("kbd", {}, name))),
      html("dd", {}, help),
    ]);
    return html("section", {}, html("h2", {}, heading), html("dl", {}, ...entries));
  });
  const dialog = html(
    "dialog",
    { class: "help", "aria-label": "Keys", tabindex: -1 },
    html(
      "header",
      {},
      html("h1", {}, "Keys"),
      iconButton("close", "Close", () => dialog.close(), "Esc"),
    ),
    html("div", { class: "groups" }, ...groups),
    html(
      "p",
      { class: "quiet" },
      "Drag to pan, scroll to zoom, double-click to fit. In 3D, drag to turn and right-drag to pan.",
    ),
  );
  dialog.addEventListener("close", () => store.update({ helpOpen: false }));
  dialog.addEventListener("click", ({ target, offsetX, offsetY }) => {
    const inside =
      offsetX >= 0 && offsetY >= 0 && offsetX < dialog.offsetWidth && offsetY < dialog.offsetHeight;
    if (target === dialog && !inside) dialog.close();
  });
  dialog.addEventListener("keydown", ({ key }) => key === "?" && dialog.close());
  store.watch(
    ({ helpOpen }) => helpOpen,
    (open) => {
      if (!open) return;
      dialog.showModal();
      dialog.focus();
    },
  );
  return dialog;
}
