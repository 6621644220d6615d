import { describeSize } from "../../core/raster";
import type { LayerInfo, Reading } from "../../protocol/state";
import { formatNumber, withUnit } from "../numbers";
import { setReading } from "../state/actions";
import type { Editor, State } from "../state/state";
import { fileKey, holdsMeasurements, layersOf, versionOf } from "../state/versions";
import { note, row } from "../ui/controls";
import { type Child, html } from "../ui/dom";
import { rebuilt } from "../ui/live";
import { type Choice, button, checkbox, dropdown } from "../ui/toolkit";

const KINDS: Choice<Reading["kind"]>[] = [
  [undefined, "Not known"],
  ["disparity", "Disparity: far is small"],
  ["depth", "Depth: far is large"],
];

function inspectedKey(state: State): string | undefined {
  return versionOf(state, state.inspected) ? state.inspected : fileKey(state);
}

function facts(info: LayerInfo): Child[] {
  const { statistics, unit = "", width, height } = info;
  const fact = (name: string, text: string): HTMLElement =>
    html("div", { class: "row fact" }, html("span", { class: "caption" }, name), html("span", {}, text));
  return [
    fact("Format", `${info.format}, ${describeSize(info)}`),
    statistics &&
      fact("Values", withUnit(`${formatNumber(statistics.min)} to ${formatNumber(statistics.max)}`, unit)),
    statistics && fact("Missing", `${formatNumber((100 * statistics.missing) / (width * height), 3)} %`),
  ];
}

function readingControls(editor: Editor, key: string, info: LayerInfo, measured: boolean): Child[] {
  const { reading, encodings, channelChoices } = info;
  const bound = <Name extends keyof Reading>(name: Name) => ({
    watch: (show: (value: Reading[Name]) => void) => show(reading[name]),
    set(value: Reading[Name]) {
      // The kind and the meaning of zero follow from the encoding and the channel, so they are detected anew.
      const stale =
        name === "encoding" || name === "channel" ? { kind: undefined, zeroMissing: undefined } : {};
      setReading(editor, key, { ...reading, ...stale, [name]: value });
    },
  });
  const flag = (name: "zeroMissing" | "flip" | "swap", label: string): HTMLElement =>
    checkbox(label, { ...bound(name), watch: (show) => show(reading[name] ?? false) });
  const encodingChoices: Choice<string | undefined>[] = encodings.map(({ name, label }) => [name, label]);
  if (reading.encoding === undefined) encodingChoices.unshift([undefined, "Stored values"]);
  return [
    channelChoices.length > 1 &&
      row(
        "Channel",
        dropdown(
          "Channel",
          channelChoices.map((name) => [name, name]),
          bound("channel"),
        ),
      ),
    encodings.length > 0 && row("Encoding", dropdown("Encoding", encodingChoices, bound("encoding"))),
    info.content === "depth" &&
      row("Kind", dropdown("Kind", reading.kind ? KINDS.slice(1) : KINDS, bound("kind"))),
    measured && flag("zeroMissing", "Zero is a hole"),
    flag("flip", "Flip top to bottom"),
    measured && flag("swap", "Swap the byte order"),
    html(
      "div",
      { class: "actions" },
      button("Use for the Folder", () => setReading(editor, key, reading, "folder")),
      button("Detect Again", () => setReading(editor, key, {})),
    ),
  ];
}

/** What a file holds, and how it is read. */
export function fileControls(editor: Editor): HTMLElement {
  const { store } = editor;
  const loaded = (state: State): Choice<string | undefined>[] =>
    layersOf(state).flatMap(({ key, label }) => (versionOf(state, key) ? [[key, label] as const] : []));
  return rebuilt(
    editor,
    (state) => [versionOf(state, inspectedKey(state)), loaded(state)],
    ([version, choices]) => {
      if (!version?.info) return [];
      const picker = dropdown(
        "File",
        choices,
        store.bind(inspectedKey, (inspected) => store.update({ inspected })),
      );
      return [
        choices.length > 1 && row("File", picker),
        ...facts(version.info),
        ...version.info.hints.map((text) => note(text)),
        ...readingControls(editor, version.key, version.info, holdsMeasurements(version)),
      ];
    },
  );
}
