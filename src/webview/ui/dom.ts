type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
/** Text is always set as text, so a file's name can never become markup. */
export type Child = Node | string | false | undefined;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  return fill(element, ...children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  return fill(element, ...children);
}

/** Runs `work` before the next paint, once however often it is asked for. */
export function oncePerFrame(work: () => void): () => void {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      work();
    });
  };
}

export interface Drag {
  move(event: PointerEvent): void;
  end?(event: PointerEvent): void;
}

/** `start` gives what to do for the rest of a drag, or undefined to let this one pass. */
export function onDrag(element: HTMLElement, start: (event: PointerEvent) => Drag | undefined): void {
  let drag: Drag | undefined;
  element.addEventListener("pointerdown", (event) => {
    if (drag) return;
    drag = start(event);
    if (drag) element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => drag?.move(event));
  for (const type of ["pointerup", "pointercancel"] as const) {
    element.addEventListener(type, (event) => {
      drag?.end?.(event);
      drag = undefined;
    });
  }
}

/** Left and down give −1, right and up 1, as on a slider. The key goes no further. */
export function onArrowKeys(element: HTMLElement, step: (direction: number) => void): void {
  const directions: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
  element.addEventListener("keydown", (event) => {
    if (!directions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    step(directions[event.key]);
  });
}

export function themeColour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(name).trim();
}

/** VS Code sets a theme's colours as variables on the root element. */
export function onThemeChange(react: () => void): void {
  new MutationObserver(react).observe(document.documentElement, { attributeFilter: ["style"] });
}
