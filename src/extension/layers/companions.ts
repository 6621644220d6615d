import type * as vscode from "vscode";
import { findCompanions } from "../../datasets/companions";
import type { Scene, SceneFiles } from "../../datasets/scene";
import type { Rig } from "../../model/camera/rig";
import { messageOf } from "../../model/errors";
import type { Size } from "../../model/raster";
import { Cameras } from "../../pipeline/cameras";
import { cameraSceneOf, sceneOfMap, sourceOfMap } from "../../pipeline/map-scene";
import type { Role } from "../../protocol/state";
import { storage } from "../files/storage";
import { workingFileOf } from "../files/uris";
import { warn } from "../log";
import { pictureSizeOf } from "./source";

/** What lies around a file. */
export interface Companions {
  readonly scene: Scene;
  readonly layers: readonly { readonly uri: vscode.Uri; readonly role: Role }[];
  /** The cameras of the file at a size. Absent if it has none. */
  readonly rigOf?: (size: Size, followsGuide: boolean) => Promise<Rig | undefined>;
}

/** A file still opens when a calibration or an edgewise.json near it is at fault. */
function warned(error: unknown): undefined {
  warn(messageOf(error));
  return undefined;
}

export function camerasAt(near: vscode.Uri): Cameras {
  return new Cameras(storage.filesAt(near), (path) => pictureSizeOf(near.with({ path })));
}

export async function rigFinder(
  file: vscode.Uri,
  around: SceneFiles,
  cameras = camerasAt(file),
): Promise<Companions["rigOf"]> {
  const source = await sourceOfMap(cameras.files, file.path);
  // A result that lies far from its input still has that input's camera.
  const scene =
    source.path === file.path ? cameraSceneOf(source, around) : await sceneOfMap(cameras.files, file.path);
  if (!(scene.calibration ?? scene.usualCamera)) return undefined;
  return (size, followsGuide) =>
    cameras.rigOf({ ...scene, isRegistered: source.isRegistered || followsGuide }, size);
}

/** For a version from Git, these are the companions of the file in the working tree. */
export async function companionsOf(opened: vscode.Uri): Promise<Companions> {
  const file = workingFileOf(opened);
  const files = storage.filesAt(file);
  const scene = (await findCompanions(files, file.path).catch(warned)) ?? {
    name: "",
    depths: [],
    results: [],
  };

  const paths: [Role, readonly (string | undefined)[]][] = [
    ["truth", [scene.truth]],
    ["result", scene.results],
    ["version", scene.depths],
    ["guide", [scene.image]],
    ["right", [scene.right]],
    ["confidence", [scene.confidence]],
    ["mask", [scene.mask]],
  ];
  return {
    scene,
    layers: paths.flatMap(([role, list]) =>
      list.flatMap((path) => (path ? { uri: file.with({ path }), role } : [])),
    ),
    rigOf: await rigFinder(file, scene).catch(warned),
  };
}
