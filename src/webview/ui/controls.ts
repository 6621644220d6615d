import type { Binding } from "../state/store";
import { type Child, html, setAttributes } from "./dom";
import { type Icon, icon } from "./icons";
import { iconButton, textField } from "./toolkit";

const SLIDER_STEPS = 200;

export interface SliderBinding extends Binding<number> {
  /** Called on every move, where `set` is called on release. */
  move?(position: number): void;
}

/** The toolkit has no slider. Positions run from 0 to 1; `describe` says what one means. */
export function slider(
  label: string,
  binding: SliderBinding,
  describe: (position: number) => string,
): HTMLElement {
  const element = html("input", {
    type: "range",
    min: 0,
    max: SLIDER_STEPS,
    step: "any",
    "aria-label": label,
  });
  const position = (): number => element.valueAsNumber / SLIDER_STEPS;
  binding.watch((value) => {
    element.valueAsNumber = value * SLIDER_STEPS;
    element.style.setProperty("--position", String(position()));
    element.setAttribute("aria-valuetext", describe(value));
  });
  let moved = false;
  element.addEventListener("input", () => {
    moved = binding.move !== undefined;
    if (binding.move) binding.move(position());
    else binding.set(position());
  });
  // A drag that ends where it began fires no `change`.
  for (const type of ["change", "pointerup", "blur"]) {
    element.addEventListener(type, () => {
      if (moved) binding.set(position());
      moved = false;
    });
  }
  return element;
}

/** Takes a comma as the decimal mark too. An empty field gives undefined, and other text nothing. */
export function numberField(
  label: string,
  watchText: Binding<string>["watch"],
  set: (value: number | undefined) => void,
): HTMLElement {
  const element = textField(label, {
    watch: watchText,
    set(text) {
      const value = Number(text.replace(",", ".").replace("−", "-"));
      if (Number.isFinite(value)) set(text === "" ? undefined : value);
    },
  });
  element.classList.add("number");
  return element;
}

export function toggleButton(
  name: Icon,
  label: string,
  binding: Binding<boolean>,
  key?: string,
): HTMLElement {
  let pressed = false;
  const element = iconButton(name, label, () => binding.set(!pressed), key);
  binding.watch((value) => setAttributes(element, { "aria-pressed": String((pressed = value)) }));
  return element;
}

/** A caption beside a control, which has a label of its own. */
export function row(caption: string, ...controls: Child[]): HTMLElement {
  return html(
    "div",
    { class: "row" },
    html("span", { class: "caption", "aria-hidden": "true" }, caption),
    ...controls,
  );
}

export function note(text: string, level: "info" | "warning" = "info"): HTMLElement {
  return html("p", { class: `note ${level}` }, icon(level), html("span", {}, text));
}

/** The content joins the page when it is first shown, since the toolkit's controls are slow to start. */
export function disclosure(title: string, open: boolean, ...children: Child[]): HTMLDetailsElement {
  const summary = html("summary", {}, icon("chevron"), html("span", {}, title));
  const content = html("div", { class: "content" }, ...children);
  const element = html("details", { open }, summary, open && content);
  const join = (): void => void (content.parentNode ?? element.append(content));
  // A toggle is told late, so a click would first show an empty section.
  summary.addEventListener("click", join);
  element.addEventListener("toggle", join);
  return element;
}

/** A table whose first row and first column are headings. */
export function table(label: string, [head, ...body]: readonly (readonly Child[])[]): HTMLElement {
  const headings = html("tr", {}, ...head.map((cell) => html("th", { scope: "col" }, cell)));
  const rows = body.map(([name, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, name), ...cells.map((cell) => html("td", {}, cell))),
  );
  return html("table", { "aria-label": label }, html("thead", {}, headings), html("tbody", {}, ...rows));
}
