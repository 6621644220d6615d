import type { Editor, State } from "../state/state";
import { type Child, fill, html } from "./dom";

/** Content that is built anew when a part of the state changes. The keyboard focus keeps its control. */
export function rebuilt<const Value>(
  { store }: Editor,
  select: (state: State) => Value,
  build: (value: Value) => readonly Child[],
): HTMLElement {
  const element = html("div", { class: "rebuilt" });
  store.watch(select, (value) => {
    const label =
      element.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
    fill(element, ...build(value));
    if (label) element.querySelector<HTMLElement>(`[aria-label="${CSS.escape(label)}"]`)?.focus();
  });
  return element;
}

export function shownWhile<Target extends HTMLElement>(
  { store }: Editor,
  condition: (state: State) => unknown,
  element: Target,
): Target {
  store.watch(
    (state) => Boolean(condition(state)),
    (shown) => (element.hidden = !shown),
  );
  return element;
}

export function withText<Target extends HTMLElement>(
  { store }: Editor,
  text: (state: State) => string,
  element: Target,
): Target {
  store.watch(text, (shown) => (element.textContent = shown));
  return element;
}
