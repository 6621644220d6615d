// Brings a depth frame, a scan or a COLMAP model's points into the guide's camera.
import { readColmapImages, readColmapPoints } from "../../formats/cameras";
import { readScan } from "../../formats/clouds";
import { fitCamera } from "../../model/camera/camera";
import { convertKind } from "../../model/camera/metric";
import { projectPoints } from "../../model/camera/register";
import { registerMap } from "../../model/camera/rig";
import { Trajectory } from "../../model/camera/trajectory";
import { compose, findFlaw, IDENTITY, invert, type Transform } from "../../model/camera/transform";
import type { Interpretation } from "../../model/depth/interpretation";
import { EdgewiseError } from "../../model/errors";
import { isScanName } from "../../model/file-types";
import { childPath, extensionOf, folderOf, nameOf } from "../../model/paths";
import type { FloatRaster, Size } from "../../model/raster";
import type { Cameras, CameraScene } from "../cameras";
import { sceneOfMap } from "../map-scene";
import {
  asNewMap,
  type GeometryHost,
  guessesOf,
  lackOfCamera,
  type MadeMap,
  type MapInput,
  readMap,
} from "./maps";

/** The guide's size, and the files that the user named. `image` is the guide's path, if it has one. */
export interface Target extends CameraScene {
  readonly size: Size;
}

function checkSeen({ data }: FloatRaster, name = "The input"): void {
  if (!data.some(Number.isFinite))
    throw new EdgewiseError(
      `${name}: None of it falls inside the guide. Check its unit, and that the extrinsics lead to the guide's camera, in metres.`,
    );
}

export async function registerDepth(
  { cameras }: GeometryHost,
  map: MapInput,
  { size, ...given }: Target,
): Promise<MadeMap> {
  const scene = { ...(await sceneOfMap(cameras.files, map.path, given)), isRegistered: false };
  const rig = await cameras.rigOf(scene, map.raster, true);
  if (!rig) throw lackOfCamera(map);
  const hasOneCamera = !rig.guide && !(await cameras.guideOf(scene));
  if (hasOneCamera && scene.extrinsics === undefined)
    throw new EdgewiseError(
      `${rig.camera.source}: This is one camera. Give the guide's calibration and the extrinsics too.`,
    );
  const extrinsics = hasOneCamera ? await cameras.extrinsicsOf(scene) : rig.guide ? rig.extrinsics : IDENTITY;
  const isDisparity = map.kind === "disparity";
  const depth = isDisparity ? convertKind(map, "depth", rig.camera) : map;
  const registered = registerMap(depth, {
    ...rig,
    guide: fitCamera(rig.guide ?? rig.camera, size),
    extrinsics,
  });
  checkSeen(registered.raster, map.path);
  const shared = hasOneCamera
    ? "The guide is guessed to have the depth's camera."
    : "The map is in the guide's camera already.";
  const made = {
    ...registered,
    notices: [...guessesOf(rig), ...(rig.guide ? [] : [shared]), ...registered.notices],
  };
  const { origin } = map;
  if (isDisparity || !origin?.meaning) return asNewMap(made);
  return {
    ...made,
    like: {
      ...origin,
      meaning: { ...origin.meaning, kind: "depth", alongRay: undefined, zeroIsMissing: true },
    },
  };
}

/** KITTI's lidar matrix leads to camera 0, and its calibration goes on from there. A raw drive has it in a file beside. */
async function scanToGuide(
  cameras: Cameras,
  scene: CameraScene & { calibration: string },
): Promise<Transform | undefined> {
  const own = await cameras.file(scene.calibration);
  const beside = childPath(folderOf(scene.calibration), "calib_velo_to_cam.txt");
  const path =
    scene.extrinsics ??
    (own.fromReference && !own.lidar && (await cameras.files.stat(beside)) ? beside : undefined);
  const { lidar } = path === undefined ? own : await cameras.file(path);
  if (lidar) return compose(own.fromReference ?? IDENTITY, lidar);
  return (path ?? own.guide) ? cameras.extrinsicsOf(scene) : undefined;
}

/** `positions` holds x, y and z of each point, in metres. */
export async function registerPoints(
  { cameras }: GeometryHost,
  { positions, path }: { readonly positions: ArrayLike<number>; readonly path?: string },
  { size, ...given }: Target,
): Promise<MadeMap> {
  const own = await sceneOfMap(cameras.files, path, given);
  // Scans often lie apart from the pictures, and the calibration goes with those.
  const scene =
    (own.calibration ?? own.guideCalibration) ? own : await sceneOfMap(cameras.files, given.image, given);
  const calibration = scene.calibration ?? scene.guideCalibration;
  if (calibration === undefined) throw lackOfCamera({ path });
  const camera = fitCamera(
    (await cameras.guideOf(scene)) ?? (await cameras.camera(calibration, [scene.image])),
    size,
  );
  const mounted = await scanToGuide(cameras, { ...scene, calibration });
  if (!mounted && extensionOf(path ?? "") === ".bin")
    throw new EdgewiseError(
      `${calibration}: There is no transform from the lidar to the camera. Give the extrinsics.`,
    );
  const transform = mounted ?? (camera.pose ? invert(camera.pose) : IDENTITY);
  const frame = camera.pose ? "the world of the camera's pose" : "the camera's own frame";
  const notices = mounted ? [] : [`There are no extrinsics, so the points are guessed to be in ${frame}.`];
  const raster = projectPoints(positions, camera, transform);
  checkSeen(raster, path);
  return asNewMap({ raster, kind: "depth", unit: "m", notices: [...guessesOf({ camera }), ...notices] });
}

/** The file of points in a COLMAP model, if the path is that file or its folder. */
async function colmapPointsAt({ cameras }: GeometryHost, path: string): Promise<string | undefined> {
  if (/^points3D\.(bin|txt)$/i.test(nameOf(path))) return path;
  for (const way of ["", "0/", "sparse/", "sparse/0/"].flatMap((folder) =>
    ["bin", "txt"].map((end) => `${folder}points3D.${end}`),
  ))
    if (await cameras.files.stat(childPath(path, way))) return childPath(path, way);
  return undefined;
}

/** Only the points that were matched in the picture, as the others may be hidden in it. They have the model's scale. */
async function registerColmapPoints(
  { cameras }: GeometryHost,
  path: string,
  { size, image }: Target,
): Promise<MadeMap> {
  const list = childPath(folderOf(path), `images${extensionOf(path)}`);
  const images = readColmapImages(await cameras.files.read(list), list);
  const view = new Trajectory(images).named([image]);
  const own = images.find((one) => one === view);
  if (!own)
    throw new EdgewiseError(
      `${list}: There is no picture ${nameOf(image ?? "in memory")}. Give one of the model's as the guide.`,
    );
  const flaw = findFlaw(own.pose);
  if (flaw) throw new EdgewiseError(`${list}: The pose of ${own.name} ${flaw}. Export the model again.`);
  const camera = fitCamera(await cameras.camera(list, [image]), size);
  const raster = projectPoints(
    readColmapPoints(await cameras.files.read(path), path, own.id),
    camera,
    invert(own.pose),
  );
  if (!raster.data.some(Number.isFinite))
    throw new EdgewiseError(`${path}: No point was matched in ${own.name}. Triangulate the model first.`);
  return asNewMap({ raster, kind: "depth", notices: [] });
}

/** Whatever the path names. */
export async function registerFile(
  host: GeometryHost,
  path: string,
  target: Target,
  chosen?: Interpretation,
): Promise<MadeMap> {
  const points = await colmapPointsAt(host, path);
  if (points) return registerColmapPoints(host, points, target);
  if (!isScanName(path)) return registerDepth(host, await readMap(host, path, chosen), target);
  return registerPoints(
    host,
    { positions: await readScan(await host.cameras.files.read(path), path), path },
    target,
  );
}
