// The only module that knows the toolkit, so that another can take its place in one edit.
import {
  Button,
  Checkbox,
  Dropdown,
  Option,
  TextField,
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from "@vscode/webview-ui-toolkit";
import type { Binding } from "../state/store";
import { type Child, fill, setAttributes } from "./dom";
import { type Icon, icon } from "./icons";

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

export type Choice<Value> = readonly [value: Value, label: string];

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function button(
  label: Child,
  onPress: () => void,
  appearance: "primary" | "secondary" | "icon" = "secondary",
): HTMLElement {
  const element = fill(new Button(), label);
  setAttributes(element, {
    class: "control button",
    "aria-label": typeof label === "string" && label,
    appearance,
  });
  element.addEventListener("click", () => element.disabled || onPress());
  return element;
}

/** `key` is the shortcut that the tooltip names. */
export function iconButton(name: Icon, label: string, onPress: () => void, key?: string): HTMLElement {
  const element = button(icon(name), onPress, "icon");
  setAttributes(element, { "aria-label": label, title: key ? `${label} (${key})` : label });
  return element;
}

export function checkbox(label: string, binding: Binding<boolean>): HTMLElement {
  const element = fill(new Checkbox(), label);
  setAttributes(element, { class: "control checkbox", "aria-label": label });
  let shown = false;
  binding.watch((checked) => (element.checked = shown = checked));
  // The toolkit also fires `change` when the value is set from code.
  element.addEventListener("change", () => {
    if (element.checked !== shown) binding.set(element.checked);
    element.checked = shown;
  });
  return element;
}

export function dropdown<Value>(
  label: string,
  choices: readonly Choice<Value>[],
  binding: Binding<Value>,
): HTMLElement {
  const options = choices.map(([, text], index) => {
    const option = fill(new Option(), text);
    setAttributes(option, { value: index, title: text });
    return option;
  });
  const element = fill(new Dropdown(), ...options);
  setAttributes(element, { class: "control dropdown", "aria-label": label, title: label });
  // While it is closed, letters are the editor's shortcuts and must not pick an entry.
  const handleTypeAhead = element.handleTypeAhead.bind(element);
  element.handleTypeAhead = (key) => void (element.open && handleTypeAhead(key));
  let shown = 0;
  const showValue = (): void => void (element.value = String(shown));
  binding.watch((value) => {
    shown = Math.max(
      choices.findIndex(([choice]) => choice === value),
      0,
    );
    if (element.isConnected) showValue();
    else options.forEach((option, index) => setAttributes(option, { selected: index === shown }));
  });
  element.addEventListener("change", () => {
    const chosen = Number(element.value);
    if (chosen !== shown) binding.set(choices[chosen][0]);
    // An entry that starts an action, or a choice that is refused, does not stay selected.
    showValue();
  });
  return element;
}

/** Shows the binding's text again after each entry, so that what was refused does not stay. */
export function textField(label: string, binding: Binding<string>): HTMLElement {
  // The toolkit names the field after its text, which the style sheet hides.
  const element = fill(new TextField(), label);
  setAttributes(element, { class: "control field", title: label, spellcheck: "false" });
  let shown = "";
  binding.watch((text) => (element.value = shown = text));
  element.addEventListener("change", () => {
    if (element.value !== shown) binding.set(element.value.trim());
    element.value = shown;
  });
  return element;
}

/** Whether a click on this has done all that its control is for. */
export function isOneClickControl(target: EventTarget | null): boolean {
  return (
    target instanceof Element &&
    target.closest(".control.button, .control.checkbox, .control.dropdown > *") !== null
  );
}

/** Whether a control uses this key itself, so that it is no shortcut. */
export function takesKey(target: EventTarget | null, key: string): boolean {
  if (target instanceof TextField) return true;
  if (target instanceof Dropdown) return target.open || /^(Arrow|Home|End|Enter| )/.test(key);
  const pressable = target instanceof Button || target instanceof Checkbox;
  return pressable && (key === " " || key === "Enter");
}
