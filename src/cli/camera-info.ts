// What `info` says of cameras, poses and scans.
import { readScan } from "../formats/clouds";
import { isScanName } from "../model/file-types";
import type { Camera } from "../model/camera/camera";
import type { CameraFile } from "../model/camera/camera-file";
import { findFlaw, type Transform, translationOf } from "../model/camera/transform";
import { EdgewiseError } from "../model/errors";
import { fileTypeOf } from "../model/file-types";
import { nameOf } from "../model/paths";
import type { Size } from "../model/raster";
import { corePath, nodeFiles } from "../node/disk";
import { geometryHost } from "../node/geometry";
import { sceneOfMap } from "../pipeline/map-scene";

export type Line = readonly [label: string, text: string | false | undefined];

interface Description {
  readonly lines: readonly Line[];
  readonly json: object;
  readonly notices?: readonly string[];
}

const listed = (...values: readonly number[]): string =>
  values.map((value) => Number(value.toPrecision(7))).join(", ");

function describeTransform(transform: Transform): string {
  const cosine = (transform[0] + transform[5] + transform[10] - 1) / 2;
  const degrees = (Math.acos(Math.max(-1, Math.min(cosine, 1))) * 180) / Math.PI;
  return `turned by ${degrees.toFixed(2)}°, moved by ${listed(...translationOf(transform))}`;
}

function cameraLines(label: string, camera?: Camera, countsFromCorner = false): Line[] {
  if (!camera) return [];
  const { fx, fy, cx, cy, width, height, distortion, baseline, doffs, pose, source, guess } = camera;
  const size = width ? [width, height].filter(Boolean).join("×") : "of no stated size";
  const inFile = countsFromCorner ? ` (${listed(cx + 0.5, cy + 0.5)} from the corner, as in the file)` : "";
  return [
    [label, source ? `${size}, from ${source}` : size],
    ["  Guessed", guess],
    ["  Focal length", `${listed(fx, fy)} px`],
    ["  Principal point", listed(cx, cy) + inFile],
    ["  Distortion", distortion && `${distortion.model}: ${listed(...distortion.coefficients)}`],
    ["  Baseline", baseline !== undefined && `${listed(baseline)} mm, doffs ${listed(doffs ?? 0)} px`],
    ["  Pose", pose && describeTransform(pose)],
  ];
}

function describeFile(file: CameraFile): Description {
  const {
    format,
    camera,
    guide,
    right,
    extrinsics,
    lidar,
    views = [],
    cameraCount = 1,
    countsFromCorner,
  } = file;
  const flawed = views.filter(({ pose }) => findFlaw(pose)).length;
  const first = guide ? "Depth camera" : cameraCount > 1 ? `First of ${cameraCount} cameras` : "Camera";
  const lines: Line[] = [
    ["Format", format],
    ...cameraLines(first, camera, countsFromCorner),
    ...cameraLines("Guide camera", guide),
    ...cameraLines("Right camera", right),
    [camera ? "Extrinsics" : "Transform", extrinsics && describeTransform(extrinsics)],
    ["Lidar", lidar && describeTransform(lidar)],
    [
      "Poses",
      views.length > 0 && `${views.length}${flawed > 0 ? `, of which ${flawed} cannot be used` : ""}`,
    ],
  ];
  return {
    lines,
    json: { content: "camera", format, camera, guide, right, extrinsics, lidar, poses: views.length },
  };
}

/** A larger text is a grid of values, or a trajectory under one of its usual names. */
const SMALL_BYTES = 1 << 12;
const CAMERA_NAME = /calib|cam|intrinsic|extrinsic|pose|traj|odometry|groundtruth|^images\.|^k\./i;

/** Absent if the file is none of these. A text or an array may also be a map, and is one unless it reads as a camera. */
export async function describeCameraFile(typed: string): Promise<Description | undefined> {
  const [path, format] = [corePath(typed), fileTypeOf(typed)?.format];
  const isNamed = CAMERA_NAME.test(nameOf(path));
  if (isScanName(path) && !/^(cameras|images)\.bin$/i.test(nameOf(path))) {
    const points = (await readScan(await nodeFiles.read(path), path)).length / 3;
    return { lines: [["Points", String(points)]], json: { content: "points", points } };
  }
  const isSure = /\.(json|ya?ml|xml|ini|log|traj|pincam|cam|bin)$/i.test(path) && !format;
  const isSmall = ((await nodeFiles.stat(path))?.size ?? Infinity) <= SMALL_BYTES;
  if (!isSure && !(format === "text" ? isNamed || isSmall : format === "npy" && isNamed && isSmall))
    return undefined;
  try {
    const file = await geometryHost().cameras.file(path);
    const isPlain = file.camera ?? file.extrinsics ?? file.views?.some(({ pose }) => !findFlaw(pose));
    return isSure || isPlain ? describeFile(file) : undefined;
  } catch (error) {
    if (isSure || (isNamed && isSmall && format === "text") || !(error instanceof EdgewiseError)) throw error;
    return undefined;
  }
}

/** A camera that is at fault becomes a notice, as the map can still be read. */
export async function describeCameraOf(typed: string, size: Size): Promise<Description | undefined> {
  try {
    const rig = await geometryHost().cameras.rigOf(await sceneOfMap(nodeFiles, corePath(typed)), size);
    if (!rig) return undefined;
    const { camera, guide, extrinsics } = rig;
    const lines: Line[] = [
      ...cameraLines("Camera", camera),
      ...cameraLines("Guide camera", guide),
      ["Extrinsics", extrinsics && describeTransform(extrinsics)],
    ];
    return { lines, json: { camera, guideCamera: guide, extrinsics } };
  } catch (error) {
    if (!(error instanceof EdgewiseError)) throw error;
    return { lines: [], json: {}, notices: [error.message] };
  }
}
