// Finds the scene whose cameras a map has, also for a result that lies far from its input.
import { findCompanions } from "../datasets/companions";
import { isRegisteredName, readName, sourceStemOf } from "../datasets/names";
import type { CameraFiles, SceneFiles } from "../datasets/scene";
import { EdgewiseError } from "../model/errors";
import type { FileSystem } from "../model/files";
import { mainInputOf } from "../model/job";
import { folderOf, nameOf, stemOf } from "../model/paths";
import { findTask } from "../tasks/list";
import type { CameraScene } from "./cameras";
import { parseRecipe, recipePathOf } from "./recipe-file";

export interface MapSource {
  /** The file of the capture: the map itself, or the input that its recipe names. */
  readonly path: string;
  readonly isRegistered: boolean;
  /** A task registered it, so the capture has another camera than the map. */
  readonly wasMoved?: boolean;
}

/** A result of a result leads back further, but recipes that name each other must not go on for ever. */
const LONGEST_CHAIN = 8;

export async function sourceOfMap(files: FileSystem, map: string): Promise<MapSource> {
  let source: MapSource = { path: map, isRegistered: isRegisteredName(map) };
  for (let step = 0; step < LONGEST_CHAIN && (await files.stat(recipePathOf(source.path))); step++) {
    try {
      const { task, inputs } = parseRecipe(
        await files.read(recipePathOf(source.path)),
        recipePathOf(source.path),
      );
      const { address, cameras } = inputs[mainInputOf(findTask(task)).name];
      if (!(await files.stat(address))) break;
      // Whatever followed a guide's edges is in the guide's camera.
      const isRegistered = source.isRegistered || "guide" in inputs || isRegisteredName(address);
      source = { path: address, isRegistered, wasMoved: source.wasMoved === true || cameras !== undefined };
    } catch (error) {
      if (error instanceof EdgewiseError) break;
      throw error;
    }
  }
  return source;
}

/** A calibration that the user names sets aside the scene's other cameras, which belong to another one. */
export function withGiven<Scene extends CameraScene>(scene: Scene, given: CameraScene): Scene {
  const set = Object.fromEntries(Object.entries(given).filter(([, file]) => file !== undefined));
  const isOther = given.calibration !== undefined && given.calibration !== scene.calibration;
  const apart: CameraFiles = isOther ? { guideCalibration: undefined, extrinsics: undefined } : {};
  return { ...scene, ...apart, ...set };
}

const saysDepth = (map: string): boolean =>
  [stemOf(map), nameOf(folderOf(map))].some((name) => readName(name).role === "depth");

/** Any other map in a capture's folder may have been registered already. */
export function isCapture(map: string, { depths }: SceneFiles): boolean {
  const isDerived = isRegisteredName(map) || sourceStemOf(nameOf(map)) !== undefined;
  return !isDerived && (map === depths[0] || (saysDepth(map) && depths.includes(map)));
}

/** The scene that lies around a map's source, as it decides the map's cameras. */
export function cameraSceneOf({ path, isRegistered }: MapSource, around: SceneFiles): CameraScene {
  const isSure = isCapture(path, around) && (around.image !== undefined || saysDepth(path));
  return { ...around, depths: [path], isRegistered, mayBeRegistered: !isSure };
}

/** An array has no path, and only what is `given`. */
export async function sceneOfMap(
  files: FileSystem,
  map: string | undefined,
  given: CameraScene = {},
): Promise<CameraScene> {
  if (map === undefined) return given;
  const source = await sourceOfMap(files, map);
  return withGiven(cameraSceneOf(source, await findCompanions(files, source.path)), given);
}
