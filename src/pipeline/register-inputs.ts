// Where a scene has two cameras, a task gets its depth in the guide's.
import { findCompanions } from "../datasets/companions";
import { roleOfInput } from "../datasets/inputs";
import type { CameraFiles, SceneFiles } from "../datasets/scene";
import type { Origin } from "../formats";
import { fitCamera } from "../model/camera/camera";
import { atMapResolution, isAligned, NO_EXTRINSICS, type Registration } from "../model/camera/rig";
import { EdgewiseError } from "../model/errors";
import type { FileStamp, FileSystem } from "../model/files";
import { type FileInput, type InputCameras, mapValues } from "../model/job";
import { folderOf, relativePath, resolvePath } from "../model/paths";
import { describeSize, type Size } from "../model/raster";
import type { TaskDeclaration } from "../model/task-declaration";
import { Cameras } from "./cameras";
import type { Input, ReadInput } from "./read-input";
import { isCapture, withGiven } from "./map-scene";
import type { Host } from "./ports";

/** The names of the task's depth input and of the picture that it goes with. */
export function registrableOf({ inputs }: TaskDeclaration): { map: string; guide: string } | undefined {
  const map = inputs.find(({ content }) => content === "depth")?.name;
  const guide = inputs.find((input) => roleOfInput(input) === "image")?.name;
  return map && guide ? { map, guide } : undefined;
}

/** A reconstruction has one camera for each picture, and is too large to read for every scene. */
const RECONSTRUCTION = /\/(cameras\.(bin|txt)|transforms\.json)$/i;

/** Gives the task's depth the scene's camera files, by names alone. What the user has `given` always counts. */
export function withSceneCameras(
  task: TaskDeclaration,
  inputs: Readonly<Record<string, FileInput>>,
  scene: SceneFiles,
  given: CameraFiles = {},
): Readonly<Record<string, FileInput>> {
  const names = registrableOf(task);
  const [map, guide] = names ? [inputs[names.map], inputs[names.guide]] : [];
  const { calibration, guideCalibration, extrinsics } = withGiven(scene, given);
  if (!names || !map || !guide || calibration === undefined) return inputs;
  const isOwn =
    guide.address === scene.image && isCapture(map.address, scene) && !RECONSTRUCTION.test(calibration);
  if (!isOwn && Object.keys(given).length === 0) return inputs;
  const way = (path?: string): string | undefined => path && relativePath(folderOf(map.address), path);
  const cameras = {
    calibration: relativePath(folderOf(map.address), calibration),
    guideCalibration: way(guideCalibration),
    extrinsics: way(extrinsics),
  };
  return { ...inputs, [names.map]: { ...map, cameras } };
}

/** As `withSceneCameras`, for the scene that lies around the depth. Arrays have none. */
export async function withCamerasBeside<Given extends Readonly<Record<string, unknown>>>(
  files: FileSystem,
  task: TaskDeclaration,
  inputs: Given,
  given: CameraFiles = {},
): Promise<Given> {
  const isFile = (input: unknown): input is FileInput =>
    typeof input === "object" && input !== null && "address" in input;
  const { map: mapName = "", guide: guideName = "" } = registrableOf(task) ?? {};
  const [map, guide] = [inputs[mapName], inputs[guideName]];
  if (!isFile(map) || !isFile(guide)) return inputs;
  const scene = await findCompanions(files, map.address);
  // What the user names must be of use, where a file that was only found may be passed over.
  const hasTwo = Object.keys(given).length > 0 && (await new Cameras(files).guideOf(withGiven(scene, given)));
  const needsTwo = given.extrinsics ?? given.guideCalibration;
  if (needsTwo && !(hasTwo && (given.calibration ?? scene.calibration)))
    throw new EdgewiseError(
      `${needsTwo}: Registering needs two cameras. Give the depth's and the guide's calibration.`,
    );
  const pair = { [mapName]: map, [guideName]: guide };
  return { ...inputs, ...withSceneCameras(task, pair, scene, given) };
}

export function cameraFilesOfInput(map: string, cameras: InputCameras): CameraFiles {
  return mapValues<string | undefined, string | undefined>(
    cameras,
    (way) => way && resolvePath(folderOf(map), way),
  );
}

/** A lone calibration that cannot be read does not stop a task, which has no need of it. */
async function hasTwoCameras(cameras: Cameras, scene: CameraFiles): Promise<boolean> {
  try {
    return scene.guideCalibration !== undefined || (await cameras.guideOf(scene)) !== undefined;
  } catch (error) {
    if (error instanceof EdgewiseError) return false;
    throw error;
  }
}

/** The sizes and times of the camera files that a result depends on. */
export async function stampsOfCameras(
  files: FileSystem,
  map: string,
  cameras: InputCameras,
): Promise<(FileStamp | undefined)[]> {
  const scene = cameraFilesOfInput(map, cameras);
  const paths = (await hasTwoCameras(new Cameras(files), scene)) ? Object.values(scene) : [];
  return Promise.all(paths.flatMap((path) => (path ? files.stat(path) : [])));
}

/** Absent if the files hold one camera, or two that see alike. */
export async function registrationOf(
  files: FileSystem,
  scene: CameraFiles,
  size: Size,
  guideSize: Size,
): Promise<Registration | undefined> {
  const cameras = new Cameras(files);
  const rig = (await hasTwoCameras(cameras, scene)) ? await cameras.rigOf(scene, size) : undefined;
  if (!rig?.guide) return undefined;
  const registration = { ...rig, guide: fitCamera(rig.guide, guideSize) };
  return isAligned(registration) ? undefined : { ...registration, guide: atMapResolution(registration) };
}

/** A registered depth lies along the axis, and has holes wherever the depth camera saw nothing. */
export function registeredOrigin({ file, meaning }: Origin, { width, height }: Size): Origin {
  return {
    file: { ...file, width, height },
    meaning: meaning && { ...meaning, alongRay: undefined, zeroIsMissing: true },
  };
}

export const NO_REGISTER = "If it is in that camera already, add --no-register.";

/** Replaces the depth, and its confidence, among the inputs that are `read`. */
export async function registerInputs<Address, Pixels>(
  { storage, codec }: Host<Address, Pixels>,
  task: TaskDeclaration,
  inputs: Readonly<Record<string, Input<Address>>>,
  read: Record<string, ReadInput<Pixels>>,
): Promise<void> {
  const names = registrableOf(task);
  const input = names && inputs[names.map];
  if (!input || !("address" in input) || !input.cameras) return;
  const { address, cameras } = input;
  const { [names.map]: map, [names.guide]: guide } = read;
  // A disparity belongs to a rectified view, and no file describes the way from that to another camera.
  if (!map.origin?.meaning || !guide?.origin || map.kind === "disparity") return;
  const scene = cameraFilesOfInput(storage.pathOf(address), cameras);
  const registration = await registrationOf(
    storage.filesAt(address),
    scene,
    map.origin.file,
    guide.origin.file,
  );
  if (!registration) return;

  const notices = [
    `${map.name} was registered to the guide's camera, at ${describeSize(registration.guide)}. ${NO_REGISTER}`,
    ...(registration.extrinsics ? [] : [NO_EXTRINSICS]),
    ...(map.unit ? [] : ["It states no unit, so that was guessed from its values."]),
  ];
  const origin = registeredOrigin(map.origin, registration.guide);
  for (const name of ["confidence", names.map].filter((name) => name in read)) {
    const before = read[name];
    const raster = await codec.register(before.raster, map, registration);
    read[name] =
      before === map
        ? { ...map, raster, origin, alongRay: undefined, notices, registration }
        : { ...before, raster };
    codec.release?.(before.raster);
  }
}
