import type * as vscode from "vscode";
import { inputsFromScene } from "../../datasets/inputs";
import { isPortrait } from "../../model/depth/stored";
import { EdgewiseError } from "../../model/errors";
import { type FileInput, mapValues } from "../../model/job";
import { stemOf, extensionOf } from "../../model/paths";
import { resultPathOf } from "../../pipeline/recipe-file";
import type { InputDeclaration, Preset, TaskDeclaration } from "../../model/task-declaration";
import { inputsInPortrait, isRequired, withoutInput } from "../../tasks/inputs";
import { findTask } from "../../tasks/list";
import type { Origin } from "../../formats";
import { recipeBeside } from "../../pipeline/recipes";
import { registrableOf, withCamerasBeside } from "../../pipeline/register-inputs";
import { choose, heading, nearbyChoices, type Choice } from "../files/dialogs";
import { statIfAny, storage } from "../files/storage";
import { homeOf, isFromGit, labelOf, sameUri, siblingOf } from "../files/uris";
import { editorCodec } from "../host";
import { engineSetting, presetSetting } from "../settings";
import { solverThreads } from "../solving/threads";
import type { Work } from "../work/history";
import type { DepthDocument } from "./document";
import { inputFor } from "./offers";

async function askFor(input: InputDeclaration, task: TaskDeclaration, preset: Preset, near: vscode.Uri) {
  const title = `${task.title}: ${input.label}`;
  const files = await nearbyChoices(title, near, input === task.inputs[0] ? [] : [near]);
  if (isRequired(input, preset)) return choose(title, input.help, files);
  const none: Choice<undefined> = {
    label: "$(close) None",
    description: input.recommended ? `go on from the ${task.inputs[0].label.toLowerCase()} alone` : undefined,
    value: () => undefined,
  };
  // Enter takes the first row, which should not give up a recommended input.
  return choose<vscode.Uri | undefined>(
    title,
    input.help,
    input.recommended ? [...files, heading(""), none] : [none, ...files],
  );
}

async function asInput(
  document: DepthDocument,
  uri: vscode.Uri,
  { content }: InputDeclaration,
): Promise<FileInput<vscode.Uri>> {
  await document.interpretations.learn(uri);
  return { address: uri, interpretation: document.interpretations.of(uri, content) };
}

/** Throws if the file cannot be read as that input. */
async function originOf(
  given: FileInput<vscode.Uri>,
  { content }: InputDeclaration,
  { layers }: DepthDocument,
): Promise<Origin> {
  const source = layers.borrow({ ...given, content });
  try {
    return (await source.decode()).origin;
  } finally {
    source.release();
  }
}

async function isTaken(uri: vscode.Uri): Promise<boolean> {
  const stats = await Promise.all([uri, recipeBeside(storage, uri)].map(statIfAny));
  return stats.some(Boolean);
}

/** `disp0.refined.pfm` beside the input, or `disp0.refined-2.pfm`, so that an earlier result is kept. */
async function freeOutputFor(task: TaskDeclaration, input: vscode.Uri, like: Origin): Promise<vscode.Uri> {
  const path = resultPathOf(input.path, task, await editorCodec().resultExtension(like, task.output));
  let output = input.with({ path });
  for (let number = 2; await isTaken(output); number++)
    output = siblingOf(input, `${stemOf(path)}-${number}${extensionOf(path)}`);
  return output;
}

async function outputFor(
  task: TaskDeclaration,
  inputs: Inputs,
  document: DepthDocument,
): Promise<vscode.Uri> {
  const [first] = task.inputs;
  const input = inputs[first.name];
  return freeOutputFor(task, homeOf(input.address), await originOf(input, first, document));
}

type Inputs = Work<vscode.Uri>["inputs"];

export function withoutCameras(inputs: Inputs): Inputs {
  return mapValues(inputs, ({ address, interpretation }) => ({ address, interpretation }));
}

/** The depth gets the camera files of its scene, as on the command line. */
async function withCameras(task: TaskDeclaration, given: Inputs, near: vscode.Uri): Promise<Inputs> {
  const inputs = withoutCameras(given);
  const byPath = mapValues(inputs, ({ address }): FileInput => ({ address: storage.pathOf(address) }));
  // A faulty edgewise.json is reported with the companions.
  const found = await withCamerasBeside(storage.filesAt(near), task, byPath).catch(() => byPath);
  return mapValues(inputs, (input, name) => {
    const { cameras } = found[name];
    return cameras ? { ...input, cameras } : input;
  });
}

/** The task on the document's file. Its other inputs are found around it, or else asked for. */
export async function setUp(task: TaskDeclaration, document: DepthDocument): Promise<Work<vscode.Uri>> {
  const { uri, history } = document;
  if (history.shown?.task === task.name) return history.shown;
  if (isFromGit(uri))
    throw new EdgewiseError(`${labelOf(uri)} is a version from Git. Run ${task.title} on the file itself.`);
  if (engineSetting() !== "gpu") solverThreads.expectSolve();

  const [first] = task.inputs;
  const decoded = await document.arrange().own.decode();
  const suited = inputFor(task, decoded);
  const within = isPortrait(decoded.origin.file) ? inputsInPortrait(task) : [];
  // Say what is wrong with the file before asking for any other.
  if (!suited) await originOf(await asInput(document, uri, first), first, document);
  const own = suited ?? first;
  const found = inputsFromScene(task, await document.findCompanions(), own === first ? uri.path : undefined);
  const preset = presetSetting();
  const inputs: Record<string, FileInput<vscode.Uri>> = {};
  for (const input of task.inputs) {
    if (input.needs && !inputs[input.needs]) continue;
    // A guide that the user has picked holds for the next task too.
    const kept = input.name === "guide" ? history.shown?.inputs.guide?.address : undefined;
    let file = kept ?? (input.name in found ? uri.with({ path: found[input.name] }) : undefined);
    if (input === own || within.includes(input.name)) file = uri;
    else if ((input.required || input.recommended) && (!file || sameUri(file, uri)))
      file = await askFor(input, task, preset, uri);
    if (file) inputs[input.name] = await asInput(document, file, input);
  }
  const output = await outputFor(task, inputs, document);
  return {
    task: task.name,
    preset,
    parameters: {},
    strokes: [],
    inputs: await withCameras(task, inputs, uri),
    output,
  };
}

/** Asks for another file, or none, for one input. The result is named after the first input, so it follows. */
export async function replaceInput(
  work: Work<vscode.Uri>,
  name: string,
  document: DepthDocument,
): Promise<Pick<Work<vscode.Uri>, "inputs" | "output">> {
  const task = findTask(work.task);
  const input = task.inputs.find((candidate) => candidate.name === name);
  if (!input) throw new EdgewiseError(`${task.title} has no input "${name}".`);
  const file = await askFor(input, task, work.preset, document.uri);
  const changed = file
    ? { ...work.inputs, [name]: await asInput(document, file, input) }
    : withoutInput(task, work.inputs, name);
  const decidesCameras = Object.values(registrableOf(task) ?? {}).includes(name);
  const inputs = decidesCameras ? await withCameras(task, changed, document.uri) : changed;
  const keepsOutput = input !== task.inputs[0] && !(file && sameUri(file, work.output));
  return { inputs, output: keepsOutput ? work.output : await outputFor(task, inputs, document) };
}
