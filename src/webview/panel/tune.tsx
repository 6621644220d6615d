// The controls of the task in hand, all made from its declaration.
import type { VNode } from "preact";
import { widened } from "../../model/colour/scale";
import { formatNumber } from "../../model/numbers";
import {
  type NumberParameter,
  PRESETS,
  type ParameterDeclaration,
  type Preset,
  type TaskDeclaration,
} from "../../model/task-declaration";
import { source } from "../../tasks/common";
import { findTask } from "../../tasks/list";
import { pickedParameter } from "../stage/tools";
import { ask, documentState, job, page, sequence, task } from "../state/host";
import {
  type ParameterValue,
  commitTuning,
  previewTuning,
  resultFacts,
  setParameter,
  showsDocument,
  solveProblem,
  solving,
  tunedJob,
  withParameter,
} from "../state/solving";
import { showOwnFrame } from "../state/timeline";
import { inputKey, loaded } from "../state/versions";
import { Disclosure, DropdownRow, Note, Row, Slider } from "../ui/controls";
import { Button, Checkbox, NumberField, capitalised, named } from "../ui/toolkit";
import { allowedValue, sliderScale } from "./slider-scale";

const PRESET_LABELS: Record<Preset, string> = { best: "Best", fast: "Fast", paper: "As in the paper" };

function NumberControl({ parameter }: { parameter: NumberParameter }): VNode {
  const { name, label, unit, help, required } = parameter;
  const given = tunedJob.value?.parameters[name] as number | undefined;
  const value = given ?? parameter.default ?? resultFacts.value?.derived[name];
  const text = value === undefined ? "auto" : formatNumber(value);
  const statistics = loaded(job.value?.inputs.depth?.key ?? inputKey.value)?.info?.statistics;
  const set = (to?: number): void =>
    setParameter(parameter, to === undefined ? to : allowedValue(parameter, to));
  return (
    <div class={(given ?? parameter.default) === undefined ? "parameter derived" : "parameter"} title={help}>
      <span class="caption" aria-hidden="true">
        {unit === "pixels" ? `${label} (px)` : label}
      </span>
      {!required && given !== undefined && given !== parameter.default && (
        <Button icon="reset" label={`Reset ${label}`} onPress={set} />
      )}
      <NumberField label={`${label} value`} text={text} onChange={set} />
      <Slider
        label={label}
        axis={sliderScale(parameter, statistics && widened(statistics))}
        text={text}
        value={value}
        onMove={(to) => previewTuning(withParameter(parameter, to))}
        onChange={set}
      />
    </div>
  );
}

/** The host has to read the frames first, so there is no draft to preview. */
function FramesControl({ parameter }: { parameter: NumberParameter }): VNode {
  const { name, label, help, max } = parameter;
  const { preset, parameters, strokes } = tunedJob.value!;
  return (
    <DropdownRow
      label={label}
      caption="Neighbours"
      title={help}
      choices={Array.from({ length: max + 1 }, (_, count) => [
        count,
        count ? `${count} on each side` : "None",
      ])}
      value={Number(parameters[name] ?? 0)}
      onChange={(count) =>
        ask("tune", {
          tuning: { preset, parameters, strokes, ...withParameter(parameter, count) },
          label: `Set ${label}`,
        })
      }
    />
  );
}

function Parameter({ parameter }: { parameter: ParameterDeclaration }): VNode {
  if (parameter.type === "number" && parameter.forSequences) return <FramesControl parameter={parameter} />;
  if (parameter.type === "number") return <NumberControl parameter={parameter} />;
  const value = tunedJob.value?.parameters[parameter.name] ?? parameter.default;
  const control = {
    label: parameter.label,
    title: parameter.help,
    onChange: (to: ParameterValue) => setParameter(parameter, to),
  };
  if (parameter.type === "boolean") return <Checkbox {...control} value={value === true} />;
  const found = parameter === source && resultFacts.value?.source;
  return (
    <>
      <DropdownRow {...control} choices={named(parameter.choices)} value={value} />
      {found && <p class="reason" data-testid="source">{`${capitalised(found.name)}: ${found.reason}`}</p>}
    </>
  );
}

function solveStatus(): string {
  if (solveProblem.value) return "Not solved";
  if (solving.value || !resultFacts.value) return "Solving…";
  const seconds = Math.max(0.01, Math.round(resultFacts.value.solveMs / 10) / 100);
  return `Solved in ${formatNumber(seconds, 2)} s${page.value.saved && showsDocument.value ? ", saved" : ""}`;
}

function SaveRow(): VNode {
  const { outputName = "the result", canUndo, canRedo } = page.value;
  const run = (name: "save" | "undo" | "redo") => () => ask("command", { name });
  return (
    <div class="actions">
      <Button
        primary
        label="Save"
        title={`Write ${outputName} and its recipe beside the input`}
        onPress={run("save")}
      />
      <span class="quiet grow" data-testid="solve-status">
        {solveStatus()}
      </span>
      <Button icon="undo" label="Undo" disabled={canUndo === false} onPress={run("undo")} />
      <Button icon="redo" label="Redo" disabled={canRedo === false} onPress={run("redo")} />
    </div>
  );
}

function InputRows({ inputs }: Pick<TaskDeclaration, "inputs">): VNode[] {
  return inputs.slice(1).map(({ name, label, help }) => {
    const file = job.value?.inputs[name]?.label ?? "Choose…";
    return (
      <Row caption={label} title={`${help} Choose another file.`}>
        <button
          class="link"
          aria-label={`${label}: ${file}`}
          data-testid={`input-${name}`}
          onClick={() => void ask("chooseInput", { input: name })}
        >
          {file}
        </button>
      </Row>
    );
  });
}

function JobControls({ name, inputs, parameters }: TaskDeclaration): VNode {
  const preset = tunedJob.value?.preset ?? "best";
  const applies = ({ name, needs, forSequences }: TaskDeclaration["parameters"][number]): boolean =>
    (!forSequences || Boolean(sequence.value ?? tunedJob.value?.parameters[name])) &&
    (!needs || job.value?.inputs[needs] !== undefined);
  const controls = (advanced: boolean): VNode[] =>
    parameters
      .filter(applies)
      .filter((one) => Boolean(one.advanced) === advanced && (one.presets?.includes(preset) ?? true))
      .map((one) => <Parameter key={one.name} parameter={one} />);
  const picked = pickedParameter.value?.label.toLowerCase();
  return (
    <>
      {controls(false)}
      {picked && <Note text={`Click on the picture to set the ${picked}.`} />}
      <Disclosure title="Advanced">
        <DropdownRow
          label="Preset"
          choices={PRESETS.map((one) => [one, PRESET_LABELS[one]])}
          value={preset}
          onChange={(to) => commitTuning({ preset: to }, "Change the preset")}
        />
        {controls(true)}
      </Disclosure>
      {inputs.length > 1 && (
        <Disclosure title="Inputs">
          <InputRows inputs={inputs} />
        </Disclosure>
      )}
      {[...(page.value.inputNotices ?? []), ...(resultFacts.value?.notices ?? [])].map((text) => (
        <Note text={text} />
      ))}
      {page.value.registers && (
        <div class="actions">
          <Button
            label="Do Not Register"
            title="The depth is in the guide's camera already, although its scene has two"
            onPress={() => ask("skipRegistration", null)}
          />
        </div>
      )}
      {/* Refine keeps the map's size, and so wastes the detail of a larger guide. */}
      {name === "refine" && page.value.guideIsLarger && (
        <div class="actions">
          <Button label={findTask("upsample").title} onPress={() => ask("startTask", { task: "upsample" })} />
        </div>
      )}
      <SaveRow />
    </>
  );
}

/** The document's task, while the timeline shows another frame. */
function Elsewhere(): VNode | null {
  const { job: own, layers } = documentState.value;
  if (!own || job.value) return null;
  return (
    <>
      <Note text={`${findTask(own.task).title} is open on ${layers[0].label}, which is another frame.`} />
      <div class="actions">
        <Button label="Go to That Frame" onPress={showOwnFrame} />
      </div>
    </>
  );
}

export function Tune(): VNode {
  const names = [...new Set([task.value?.name, ...page.value.tasks])];
  return (
    <>
      <DropdownRow
        label="Task"
        choices={names.map((name) => [name, name ? findTask(name).title : "Choose a task…"])}
        value={task.value?.name}
        onChange={(name) => name && ask("startTask", { task: name })}
      />
      <Elsewhere />
      {task.value && <JobControls key={task.value.name} {...task.value} />}
    </>
  );
}
