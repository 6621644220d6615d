// The commands that act through a camera, as `edgewise register`, `convert --to` and `cloud` do.
import * as v from "valibot";
import * as vscode from "vscode";
import { findCompanions } from "../../datasets/companions";
import type { CameraFiles } from "../../datasets/scene";
import { type TypedIntrinsics, typedIntrinsicsSchema } from "../../model/camera/typed";
import type { Interpretation } from "../../model/depth/interpretation";
import { EdgewiseError } from "../../model/errors";
import { isScanName } from "../../model/file-types";
import { extensionOf, stemOf } from "../../model/paths";
import type { DepthKind } from "../../model/raster";
import type { CameraScene } from "../../pipeline/cameras";
import { checkCloudName, mapsIn, mapsLike, USUAL_VOXEL } from "../../pipeline/geometry/clouds";
import { sceneOfMap } from "../../pipeline/map-scene";
import { Sequences } from "../../pipeline/sequences";
import type { Editors } from "../editor/editors";
import { writeMade } from "../editor/exports";
import { answered, askDestination, browse, choose, nearbyChoices } from "../files/dialogs";
import { storage } from "../files/storage";
import { nameOf, parentOf, sameUri, siblingOf } from "../files/uris";
import { camerasAt } from "../layers/companions";
import type { Choices } from "../layers/interpretations";
import { pictureSizeOf } from "../layers/source";
import { activeFile, register, uriIn } from "./target";

/** The file or folder that a command acts on, with what the user has chosen and typed for it. */
interface Subject {
  readonly uri: vscode.Uri;
  readonly near: string;
  readonly path: string;
  readonly interpretation?: Interpretation;
  readonly intrinsics?: TypedIntrinsics;
}

const chosenFor = (uri: vscode.Uri, choices: Choices): Interpretation | undefined =>
  choices.ofFile(uri) ?? choices.ofFolder(uri);

async function askForFile(title: string, { uri }: Subject): Promise<string> {
  const file = await browse(title, uri);
  if (file.scheme === uri.scheme && file.authority === uri.authority) return storage.pathOf(file);
  throw new EdgewiseError(`${nameOf(file)} is on another file system than ${nameOf(uri)}. Copy it there.`);
}

/** Asks for the calibration if the scene has none. */
async function calibrationFor(subject: Subject, scene: CameraScene): Promise<CameraFiles> {
  const isKnown = scene.calibration ?? scene.usualCamera ?? subject.intrinsics;
  return isKnown
    ? {}
    : { calibration: await askForFile(`The Calibration of ${nameOf(subject.uri)}`, subject) };
}

function filesOf(uri: vscode.Uri, ...scenes: CameraScene[]): vscode.Uri[] {
  const paths = scenes.flatMap(({ image, calibration, guideCalibration, extrinsics }) => [
    image,
    calibration,
    guideCalibration,
    extrinsics,
  ]);
  return [uri, ...paths.flatMap((path) => (path ? storage.at(uri, path) : []))];
}

async function registerToGuide(subject: Subject): Promise<vscode.Uri> {
  const { uri, ...about } = subject;
  const [cameras, isScan] = [camerasAt(uri), isScanName(uri.path)];
  const scene = await findCompanions(cameras.files, subject.path);
  const title = "Register to Guide";
  const guide = scene.image
    ? storage.at(uri, scene.image)
    : await choose(title, "The picture whose camera the depth takes", await nearbyChoices(title, uri, [uri]));
  const known =
    isScan && !scene.calibration ? await findCompanions(cameras.files, storage.pathOf(guide)) : scene;
  let given = { ...(await calibrationFor(subject, known)), image: storage.pathOf(guide) };
  if (!isScan && !(await cameras.guideOf({ ...scene, ...given }, true)))
    given = {
      ...given,
      guideCalibration: await askForFile(`The Calibration of ${nameOf(guide)}`, subject),
      extrinsics:
        scene.extrinsics ?? (await askForFile("The Extrinsics from the Depth to the Guide", subject)),
    };
  const ending = [".png", ".npy", ".exr"].includes(extensionOf(uri.path)) ? extensionOf(uri.path) : ".tif";
  // By these words it is known for a depth map, and for one in the guide's camera.
  const name = `${stemOf(uri.path)}${isScan ? ".lidar" : ""}.registered${ending}`;
  const output = await askDestination(title, siblingOf(uri, name));
  const params = { ...about, ...given, size: await pictureSizeOf(guide), name: output.path };
  await writeMade(output, filesOf(uri, known, given), (codec, hooks) =>
    codec.call("register", params, hooks),
  );
  return output;
}

async function convertKind(subject: Subject): Promise<vscode.Uri> {
  const { uri, ...about } = subject;
  const to = await choose<DepthKind>(`Convert ${nameOf(uri)}`, "What it is to become", [
    { label: "Depth", description: "in metres, along the camera's axis", value: () => "depth" },
    { label: "Disparity", description: "in pixels", value: () => "disparity" },
  ]);
  const scene = await sceneOfMap(storage.filesAt(uri), subject.path);
  const given = await calibrationFor(subject, scene);
  // A TIFF can say its kind and its unit, whatever it is named.
  const output = await askDestination("Convert", siblingOf(uri, `${stemOf(uri.path)}.${to}.tif`));
  const params = { ...about, ...given, to, name: output.path };
  await writeMade(output, filesOf(uri, scene, given), (codec, hooks) => codec.call("convert", params, hooks));
  return output;
}

async function askVoxel(title: string): Promise<number> {
  const isLength = (text: string): boolean => Number(text) > 0 && Number(text) < Infinity;
  const typed = vscode.window.showInputBox({
    title,
    prompt: "The points in each cube of this side, in metres, are averaged.",
    value: String(USUAL_VOXEL),
    ignoreFocusOut: true,
    validateInput: (text) => (isLength(text) ? undefined : "Give a number above 0, such as 0.02."),
  });
  return Number(await answered(typed));
}

/** A frame stands for the maps of its sequence that are the same version as itself. */
async function mergeSequence({ uri, near, path, intrinsics }: Subject, choices: Choices): Promise<void> {
  const cameras = camerasAt(uri);
  const isFrame = await cameras.files.stat(path);
  const maps = await (isFrame ? mapsLike(new Sequences(cameras), path) : mapsIn(cameras.files, path));
  const first = isFrame ? uri : storage.at(uri, maps[0]);
  const voxel = await askVoxel(`Merge ${maps.length} of the maps in ${nameOf(parentOf(first))}`);
  const folder = isFrame ? parentOf(uri) : uri;
  const output = await askDestination("Save the Point Cloud", vscode.Uri.joinPath(folder, "cloud.ply"));
  checkCloudName(output.path);
  const params = { near, maps, voxel, intrinsics, interpretation: chosenFor(first, choices) };
  await writeMade(output, [], (codec, hooks) => codec.call("merge", params, hooks));
}

export function registerGeometry(editors: Editors, choices: Choices): vscode.Disposable[] {
  async function subjectOf(target: unknown, question: string): Promise<Subject> {
    const { active } = editors;
    const uri = uriIn(target) ?? active?.frames.shownFile ?? activeFile() ?? (await browse(question));
    const view = active && sameUri(active.frames.shownFile, uri) ? active.view : undefined;
    const intrinsics = v.parse(v.fallback(v.optional(typedIntrinsicsSchema), undefined), view?.intrinsics);
    const interpretation = chosenFor(uri, choices);
    return { uri, near: String(uri), path: storage.pathOf(uri), interpretation, intrinsics };
  }
  return [
    register("edgewise.register", async (target) =>
      editors.open(await registerToGuide(await subjectOf(target, "Register Which Depth Map or Scan?"))),
    ),
    register("edgewise.convert", async (target) =>
      editors.open(await convertKind(await subjectOf(target, "Convert Which Map?"))),
    ),
    register("edgewise.cloud", async (target) =>
      mergeSequence(await subjectOf(target, "Choose Any Frame of the Sequence"), choices),
    ),
  ];
}
