// The only module that knows the toolkit, so that another can take its place in one edit.
import type { Signal } from "@preact/signals";
import * as toolkit from "@vscode/webview-ui-toolkit";
import type { FunctionComponent, HTMLAttributes, VNode } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";
import { Icon, type IconName } from "./icons";

const { vsCodeButton, vsCodeCheckbox, vsCodeDropdown, vsCodeOption, vsCodeTextField } = toolkit;
toolkit
  .provideVSCodeDesignSystem()
  .register(vsCodeButton(), vsCodeCheckbox(), vsCodeDropdown(), vsCodeOption(), vsCodeTextField());

const tag = <Element extends HTMLElement, Own = object>(name: string) =>
  name as unknown as FunctionComponent<HTMLAttributes<Element> & Own>;
const VsButton = tag<toolkit.Button, { appearance: string; disabled: boolean }>("vscode-button");
const VsCheckbox = tag<toolkit.Checkbox, { checked: boolean }>("vscode-checkbox");
const VsDropdown = tag<toolkit.Dropdown>("vscode-dropdown");
const VsOption = tag<toolkit.Option, { value: number }>("vscode-option");
const VsTextField = tag<toolkit.TextField>("vscode-text-field");

/** A control shows `value`, whatever was entered: an entry that `onChange` does not take up is undone. */
export interface Control<Value> {
  readonly label: string;
  readonly title?: string;
  readonly value: Value;
  readonly onChange: (value: Value) => unknown;
}

export function bound<Value>(signal: Signal<Value>): Pick<Control<Value>, "value" | "onChange"> {
  return { value: signal.value, onChange: (value) => (signal.value = value) };
}

/** Counts the user's entries, each of which renders the control again. */
const useEntries = () => useReducer<number, void>((count) => count + 1, 0);

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

interface ButtonProps {
  readonly label: string;
  readonly onPress: () => unknown;
  readonly primary?: boolean;
  readonly title?: string;
  /** Shown in the label's place. */
  readonly icon?: IconName;
  /** The key that an icon's tooltip names. */
  readonly shortcut?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
}

export function Button({
  label,
  onPress,
  primary,
  title,
  icon,
  shortcut,
  pressed,
  disabled,
}: ButtonProps): VNode {
  return (
    <VsButton
      class="control button"
      aria-label={label}
      aria-pressed={pressed}
      appearance={icon ? "icon" : primary ? "primary" : "secondary"}
      title={title ?? (icon && (shortcut ? `${label} (${shortcut})` : label))}
      disabled={disabled ?? false}
      onClick={() => disabled || void onPress()}
    >
      {icon ? <Icon name={icon} /> : label}
    </VsButton>
  );
}

export function Checkbox({ label, title, value, onChange }: Control<boolean>): VNode {
  const [, entered] = useEntries();
  return (
    <VsCheckbox
      class="control checkbox"
      title={title}
      checked={value}
      onChange={({ currentTarget: { checked } }) => {
        // The toolkit also fires `change` when the value is set from code.
        if (checked === value) return;
        onChange(checked);
        entered();
      }}
    >
      {label}
    </VsCheckbox>
  );
}

export type Choice<Value> = readonly [value: Value, label: string];
export type DropdownProps<Value> = Control<Value> & { readonly choices: readonly Choice<Value>[] };

export function named<Name extends string>(names: readonly Name[]): Choice<Name>[] {
  return names.map((name) => [name, capitalised(name)]);
}

export function Dropdown<Value>({ label, choices, value, onChange }: DropdownProps<Value>): VNode {
  const ref = useRef<toolkit.Dropdown>(null);
  const [, entered] = useEntries();
  const index = Math.max(
    choices.findIndex(([choice]) => choice === value),
    0,
  );
  useLayoutEffect(() => {
    // While it is closed, letters are the viewer's shortcuts and must not pick an entry.
    const element = ref.current!;
    const handleTypeAhead = element.handleTypeAhead.bind(element);
    element.handleTypeAhead = (key) => void (element.open && handleTypeAhead(key));
  }, []);
  // The toolkit learns of new options in a microtask, and only then can one be selected.
  useLayoutEffect(() =>
    queueMicrotask(() => ref.current?.open === false && (ref.current.selectedIndex = index)),
  );
  return (
    <VsDropdown
      ref={ref}
      class="control dropdown"
      aria-label={label}
      title={label}
      onChange={({ currentTarget: { selectedIndex } }) => {
        if (selectedIndex !== index) onChange(choices[selectedIndex][0]);
        entered();
      }}
    >
      {choices.map(([, text], at) => (
        <VsOption key={`${at} ${text}`} value={at} title={text}>
          {text}
        </VsOption>
      ))}
    </VsDropdown>
  );
}

export type NumberFieldProps = Omit<Control<number | undefined>, "value"> & { readonly text: string };

/** Takes a comma as the decimal mark too. An empty field gives undefined, and other text nothing. */
export function NumberField({ label, text, onChange }: NumberFieldProps): VNode {
  const ref = useRef<toolkit.TextField>(null);
  const [entries, entered] = useEntries();
  // Not on every render, which would wipe what is being typed. The toolkit alone would show it a frame late.
  useLayoutEffect(() => void (ref.current!.control.value = ref.current!.value = text), [text, entries]);
  // The toolkit names the field after its text, which the style sheet hides.
  return (
    <VsTextField
      ref={ref}
      class="control number"
      title={label}
      spellcheck={false}
      onChange={({ currentTarget }) => {
        const typed = currentTarget.value.trim();
        const value = Number(typed.replace(",", ".").replace("−", "-"));
        if (typed !== text && Number.isFinite(value)) onChange(typed === "" ? undefined : value);
        entered();
      }}
    >
      {label}
    </VsTextField>
  );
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
  if (target instanceof toolkit.TextField) return true;
  if (target instanceof toolkit.Dropdown) return target.open || /^(Arrow|Home|End|Enter| )/.test(key);
  if (target instanceof HTMLInputElement) return /^(Page|Home|End)/.test(key);
  const pressable = target instanceof Element && target.matches(".button, .checkbox, button, summary");
  return pressable && (key === " " || key === "Enter");
}
