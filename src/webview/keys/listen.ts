import type { Editor } from "../state/state";
import { isOneClickControl, takesKey } from "../ui/toolkit";
import { SHORTCUTS } from "./shortcuts";

const ACTIONS = new Map(
  Object.values(SHORTCUTS).flatMap((group) => group.flatMap(({ run = {} }) => Object.entries(run))),
);
const PEEK_KEYS = [" ", "Shift"];

/** Digits go by their place on the keyboard, since Shift turns them into other signs in each layout. */
function nameOfKey({ key, code, shiftKey }: KeyboardEvent): string {
  const plain = /^Digit([1-9])$/.exec(code)?.[1] ?? (/^[a-z]$/i.test(key) ? key.toUpperCase() : undefined);
  return plain === undefined ? key : shiftKey ? `Shift+${plain}` : plain;
}

function usedByControl({ target, key }: KeyboardEvent): boolean {
  const pressable = target instanceof HTMLElement && target.matches("button, summary");
  const sliding = target instanceof HTMLInputElement && key.startsWith("Page");
  return takesKey(target, key) || sliding || (pressable && key === " ");
}

export function followShortcuts(editor: Editor, canvas: HTMLElement): void {
  const { store } = editor;
  const peek = (peeking: boolean): void =>
    void (store.state.peeking !== peeking && store.update({ peeking }));
  // On the document, so that a key that is ours can be kept from VS Code, which listens on the window.
  document.addEventListener("keydown", (event) => {
    const isOurs = !(
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      store.state.helpOpen ||
      usedByControl(event)
    );
    peek(isOurs && PEEK_KEYS.includes(event.key));
    const action = isOurs && !event.defaultPrevented ? ACTIONS.get(nameOfKey(event)) : undefined;
    if (action || (isOurs && event.key === " ")) event.preventDefault();
    if (action) event.stopPropagation();
    action?.(editor);
  });
  document.addEventListener("keyup", ({ key }) => PEEK_KEYS.includes(key) && peek(false));
  addEventListener("blur", () => peek(false));

  // After a mouse click, Space and the arrows are for the picture again.
  document.addEventListener(
    "click",
    ({ detail, target }) => detail > 0 && isOneClickControl(target) && canvas.focus(),
  );
  store.watch(
    ({ tool }) => tool,
    (tool) => tool !== "pan" && canvas.focus(),
  );
  const focusPicture = (): void => void (document.activeElement === document.body && canvas.focus());
  addEventListener("focus", focusPicture);
  // The button that starts a task goes away, and the focus with it.
  store.watch(
    ({ page }) => page.job?.task,
    () => document.hasFocus() && focusPicture(),
  );
}
