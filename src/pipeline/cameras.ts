// From a scene's files to its cameras.
import type { CameraFiles, SceneFiles } from "../datasets/scene";
import {
  colmapPartOf,
  isHypersimTrajectory,
  readHypersimTrajectory,
  type NamedBytes,
  readCameraFile,
  readColmapModel,
} from "../formats/cameras";
import { type Camera, fitCamera, inferSize, type SizedCamera } from "../model/camera/camera";
import type { CameraFile } from "../model/camera/camera-file";
import { isInGuideCamera, type Rig } from "../model/camera/rig";
import { Trajectory } from "../model/camera/trajectory";
import type { Transform } from "../model/camera/transform";
import { typedCamera, type TypedIntrinsics } from "../model/camera/typed";
import { EdgewiseError } from "../model/errors";
import type { FileSystem } from "../model/files";
import { childPath, extensionOf, folderOf, resolvePath } from "../model/paths";
import type { Size } from "../model/raster";
import type { Storage } from "./ports";

/** As much of a scene as decides its cameras. */
export interface CameraScene extends CameraFiles, Partial<Omit<SceneFiles, keyof CameraFiles>> {
  /** The map is in the guide's camera, whatever others the scene has. */
  readonly isRegistered?: boolean;
  /** It is not the capture's own map, and nothing says which camera it is in. */
  readonly mayBeRegistered?: boolean;
  /** In place of the map's camera's own. */
  readonly intrinsics?: TypedIntrinsics;
}

export interface LoadedCameraFile extends CameraFile {
  readonly trajectory: Trajectory;
}

/** Enough for a frame and its neighbours, each with a camera file and a pose file of its own. */
const MOST_KEPT = 64;

const IN_DEPTH_CAMERA = `that the map is in the depth camera, as its name does not say "registered"`;

/** Reads each camera file once, so keep one for a batch, and make a new one to see changes on disk. */
export class Cameras {
  private readonly kept = new Map<string, Promise<LoadedCameraFile>>();
  private readonly defined = new Map<string, Promise<LoadedCameraFile>>();

  /** `sizeOf` gives a picture's size, which a camera that states none may be for. */
  constructor(
    readonly files: FileSystem,
    private readonly sizeOf?: (picture: string) => Promise<Size>,
  ) {}

  /** Lets a name stand for numbers that are in no file. */
  define(name: string, file: Omit<CameraFile, "format">): string {
    this.defined.set(name, Promise.resolve({ ...file, format: name, trajectory: new Trajectory([]) }));
    return name;
  }

  file(path: string): Promise<LoadedCameraFile> {
    const file = this.defined.get(path) ?? this.kept.get(path) ?? this.load(path);
    this.kept.delete(path);
    this.kept.set(path, file);
    for (const oldest of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(oldest);
    return file;
  }

  private async load(path: string): Promise<LoadedCameraFile> {
    const file = await this.read(path);
    return { ...file, trajectory: new Trajectory(file.views ?? []) };
  }

  /** Some formats are spread over several files. */
  private async read(path: string): Promise<CameraFile> {
    const named = async (name: string): Promise<NamedBytes> => ({ name, bytes: await this.files.read(name) });
    const own = await named(path);
    if (isHypersimTrajectory(path))
      return readHypersimTrajectory(own, (way) => named(resolvePath(folderOf(path), way)));
    const part = colmapPartOf(own);
    if (!part) return readCameraFile(own.bytes, path);
    const name = childPath(folderOf(path), (part === "cameras" ? "images" : "cameras") + extensionOf(path));
    const other = (await this.files.stat(name)) && (await named(name));
    return part === "cameras" ? readColmapModel(own, other) : readColmapModel(other, own);
  }

  /** Of several cameras in a file, the one that took one of the `pictures`. */
  async camera(path: string, pictures: readonly (string | undefined)[] = []): Promise<Camera> {
    const { camera, trajectory, cameraCount = 1 } = await this.file(path);
    const view = trajectory.named(pictures);
    const own = view?.camera ?? (cameraCount > 1 ? undefined : camera);
    if (own) return { ...own, pose: view?.pose ?? own.pose, source: path };
    throw new EdgewiseError(
      camera
        ? `${path}: There are ${cameraCount} cameras, and none is listed for this picture. Give a file with its camera alone.`
        : `${path}: There is a pose or a transform here, but no camera matrix. Give the file with the intrinsics.`,
    );
  }

  /** The camera that took the scene's depth, at the size that its file states. */
  async cameraOf({ calibration, image, depths = [], usualCamera }: CameraScene): Promise<Camera | undefined> {
    return calibration ? this.camera(calibration, [image, ...depths]) : usualCamera;
  }

  /** The guide's own camera, if the scene has two. A pair's right camera counts only where it is `asked` for. */
  async guideOf(
    { calibration, guideCalibration, image }: CameraScene,
    asked = false,
  ): Promise<Camera | undefined> {
    const path = guideCalibration ?? calibration;
    if (path === undefined) return undefined;
    const { guide, right } = await this.file(path);
    const second = guide ?? (asked && !guideCalibration ? right : undefined);
    if (second) return { ...second, source: path };
    return guideCalibration === undefined ? undefined : this.camera(path, [image]);
  }

  async extrinsicsOf({ calibration, extrinsics }: CameraScene): Promise<Transform | undefined> {
    const path = extrinsics ?? calibration;
    const file = path === undefined ? undefined : await this.file(path);
    if (file?.extrinsics ?? file?.lidar ?? extrinsics === undefined) return file?.extrinsics;
    throw new EdgewiseError(`${path}: There is no rigid transform here. Give a 4×4 matrix, or R and T.`);
  }

  /** A camera that states no size may be for the map, or for another of the scene's files. */
  async fit(
    camera: Camera,
    size: Size,
    { image, depths = [], calibratedSize }: CameraScene,
  ): Promise<SizedCamera> {
    if (camera.width) return fitCamera(camera, size);
    const sizes = [size, calibratedSize];
    for (const path of [image, depths.at(0)])
      if (path) sizes.push(await this.sizeOf?.(path).catch(() => undefined));
    return fitCamera(
      {
        ...camera,
        ...inferSize(
          camera,
          sizes.filter((one) => one !== undefined),
        ),
      },
      size,
    );
  }

  /** The cameras of a map of this size. Absent if the scene has no calibration and its data set no usual camera. */
  async rigOf(scene: CameraScene, size: Size, asked = false): Promise<Rig | undefined> {
    const rig = await this.rigInFiles(scene, size, asked);
    const camera = typedCamera(rig?.camera, size, scene.intrinsics);
    return camera && { ...rig, camera };
  }

  private async rigInFiles(scene: CameraScene, size: Size, asked: boolean): Promise<Rig | undefined> {
    const { image, depths } = scene;
    const camera = await this.cameraOf(scene);
    if (!camera) return undefined;
    const guide = await this.guideOf(scene, asked);
    if (!guide) return { camera: await this.fit(camera, size, scene) };
    if (scene.isRegistered || isInGuideCamera(camera, guide, size))
      return { camera: await this.fit(guide, size, { image }) };
    const guess = camera.guess ?? (scene.mayBeRegistered && !asked ? IN_DEPTH_CAMERA : undefined);
    return {
      camera: await this.fit({ ...camera, guess }, size, { depths }),
      guide,
      extrinsics: await this.extrinsicsOf(scene),
    };
  }
}

/** The camera of the maps that a calibration file is for, at the size that the file states. */
export function readCamera<Address>(storage: Storage<Address>, address: Address): Promise<Camera> {
  return new Cameras(storage.filesAt(address)).camera(storage.pathOf(address));
}
