import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { findTask } from "../../tasks/list";
import { hasPoints } from "../cloud/state";
import { flipping, mode, modes } from "../display/shown";
import { fit } from "../stage/navigation";
import { brushedVersion } from "../stage/tools";
import { flip, pickTool, show } from "../state/actions";
import { ask, layers, page } from "../state/host";
import { stable } from "../state/signals";
import {
  current,
  currentKey,
  isSparse,
  openedKey,
  referenceKey,
  showsMap,
  versionChoices,
} from "../state/versions";
import { type Mode, type Tool, helpOpen, playing, selection, tool, view } from "../state/view";
import { Button, Dropdown } from "../ui/toolkit";

const MODE_LABELS: Record<Mode, string> = {
  wipe: "Wipe",
  side: "Side by side",
  flip: "Flip",
  signed: "Signed difference",
  absolute: "Absolute difference",
  bad: "Bad pixels",
  change: "Better or worse",
};

const ANOTHER = Symbol("another file");
type Reference = string | null | typeof ANOTHER;

async function compareWith(choice: Reference): Promise<void> {
  const key = choice === ANOTHER ? (await ask("addLayer", { role: "version" }))?.key : choice;
  if (key !== undefined) show("reference", key);
}

/** Lists that changed with each frame that plays could not be used. The captions have the frame's names. */
const choices = stable(() =>
  versionChoices.value.map(([key, label]) => {
    const varies = playing.value && layers.value.some((layer) => layer.key === key && layer.isOfFrame);
    return [key, varies ? label.replace(/\d+(?=[^/:]*$)/g, "#") : label] as const;
  }),
);

/** In the order of the wipe: before, then after. */
function Versions(): VNode {
  const other = referenceKey.value ?? null;
  const shownVersion = (
    <Dropdown
      label="Shown version"
      choices={choices.value}
      value={currentKey.value ?? null}
      onChange={(key) => show("current", key)}
    />
  );
  return (
    <div class="versions" role="group" aria-label="Versions">
      {!other && shownVersion}
      <Dropdown<Reference>
        label="Compared with"
        choices={[
          [null, other ? "No comparison" : "Compare with…"],
          ...choices.value,
          [ANOTHER, "Another file or a commit…"],
        ]}
        value={other}
        onChange={compareWith}
      />
      {other && <Button icon="swap" label="Swap the two versions" onPress={() => show("current", other)} />}
      {other && shownVersion}
      {mode.value && !view.in3d.value && (
        <Dropdown
          label="Comparison mode"
          choices={modes.value.map((one) => [one, MODE_LABELS[one]])}
          value={mode.value}
          onChange={(chosen) => (selection.mode.value = chosen)}
        />
      )}
      {flipping.value && <Button label="Show Other" onPress={flip} />}
    </div>
  );
}

/** The task that a map most likely needs. Nothing tells what a picture is for. */
const likelyTask = computed(() => {
  const { job, diff, tasks, guideIsLarger } = page.value;
  if (job || diff || !showsMap.value || currentKey.value !== openedKey.value) return undefined;
  const likely = isSparse(current.value!) ? "fill" : guideIsLarger ? "upsample" : undefined;
  const name = tasks.find((one) => one === likely) ?? tasks.at(0);
  return name === undefined ? undefined : findTask(name);
});

function ToolButton({
  name,
  ...rest
}: {
  name: Exclude<Tool, "pan">;
  label: string;
  shortcut: string;
}): VNode {
  return (
    <Button
      icon={name}
      pressed={tool.value === name && !view.in3d.value}
      onPress={() => pickTool(name)}
      {...rest}
    />
  );
}

export function Toolbar(): VNode {
  const task = likelyTask.value;
  const toggle = (on: typeof helpOpen) => ({ pressed: on.value, onPress: () => (on.value = !on.value) });
  return (
    <header class="toolbar">
      <Versions />
      <div class="tools" role="group" aria-label="Tools">
        {task && (
          <Button
            primary
            label={task.title}
            title={task.summary}
            onPress={() => ask("startTask", { task: task.name })}
          />
        )}
        {brushedVersion.value && <ToolButton name="brush" label="Brush" shortcut="B" />}
        <ToolButton name="region" label="Measure a region" shortcut="Q" />
        <ToolButton name="line" label="Plot a profile" shortcut="P" />
        {hasPoints.value && <Button icon="cube" label="3D view" shortcut="V" {...toggle(view.in3d)} />}
        <Button icon="fit" label="Fit" shortcut="F" onPress={fit} />
        <span class="divider" />
        <Button icon="help" label="Keys" shortcut="?" onPress={() => (helpOpen.value = true)} />
        <Button icon="panel" label="Panel" shortcut="T" {...toggle(view.panelOpen)} />
      </div>
    </header>
  );
}
