// Finds the files about cameras by their names.
import type { Camera } from "../model/camera/camera";
import { childPath, stemOf } from "../model/paths";
import { findIn, type Listing, type Listings } from "./listings";
import { keyOf } from "./names";
import type { CameraFiles, Role } from "./scene";

const TEXT = "\\.(txt|json|ya?ml|xml|ini|csv)$";
const CAMERA = "(intrinsics?|calib(ration)?|cam(era)?([_-]?(info|matrix|param(eter)?s?))?|k)";
const [DEPTH, COLOUR] = ["(depth|ir)", "(colou?r|rgb|guide)"];

const named = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^${pattern}`, "i"));
const cameraOf = (stream: string): RegExp[] =>
  named(`${stream}[._-]?${CAMERA}([_-]${CAMERA})?${TEXT}`, `${CAMERA}[._-]${stream}${TEXT}`);

/** The earlier a pattern, the surer. */
const NAMES = {
  // iai_kinect2 keeps the depth camera in calib_ir.yaml, and only an offset in calib_depth.yaml.
  depth: [...cameraOf("ir"), ...cameraOf("depth")],
  colour: cameraOf(COLOUR),
  any: named(
    "calib(_cam_to_cam)?\\.txt$",
    `((cam(era)?|stereo)[_-]?)?${CAMERA}${TEXT}`,
    "(transforms\\.json|cameras\\.(txt|bin)|stereo\\.(ya?ml|xml))$",
    "(camchain|camera_|calib_|intrinsics?_)(?!pose).*\\.(json|ya?ml)$",
  ),
  extrinsics: named(
    `(\\w+[_-])?${DEPTH}[_-]?(to|2)[_-]?${COLOUR}([_-]\\w+)?${TEXT}`,
    "calib_(pose\\.yaml|velo_to_cam\\.txt)$",
  ),
  looseExtrinsics: named(`extrinsics?${TEXT}`),
  pose: named(
    "(groundtruth|trajectory|traj|poses|odometry|cameratrajectory)\\.(txt|log|csv|tum)$",
    "(transforms\\.json|trajectory\\.json|.*\\.traj|.*(traj|pose|odometry).*\\.log)$",
  ),
  colmapImages: named("images\\.(bin|txt)$"),
};

/** Those that hold for all the frames in a folder. Roles that nothing fills are absent. */
export function cameraFilesIn({ path, otherFiles }: Listing): CameraFiles {
  const find = (kind: keyof typeof NAMES): string | undefined => findIn(path, otherFiles, ...NAMES[kind]);
  const [depth, colour] = [find("depth"), find("colour")];
  const calibration = depth ?? colour ?? find("any");
  const guideCalibration = depth && colour;
  const isColmap = /\/cameras\.(bin|txt)$/i.test(calibration ?? "");
  const files = {
    calibration,
    guideCalibration,
    extrinsics: find("extrinsics") ?? (guideCalibration && find("looseExtrinsics")),
    pose: find("pose") ?? (isColmap ? find("colmapImages") : undefined),
  };
  return Object.fromEntries(Object.entries(files).filter(([, file]) => file));
}

/** As `cameraFilesIn`, and also in the folders where COLMAP and others keep them. */
export async function cameraFilesAt(listings: Listings, root: Listing): Promise<CameraFiles> {
  const folders = ["sparse/0", "sparse", "calib", "calibration", "intrinsic", "intrinsics"]
    .filter((way) => root.folders.includes(way.split("/")[0]))
    .map((way) => listings.of(childPath(root.path, way)));
  const found = [...(await Promise.all(folders)), root].map(cameraFilesIn);
  return found.reduce((files, nearer) => ({ ...files, ...nearer }));
}

/** For a folder that holds one such file for each frame. */
export function cameraRoleOfFolder(name: string): { role: Role } | undefined {
  if (/^(cam(era)?_?)?poses?$/i.test(name)) return { role: "pose" };
  return /^(intrinsics?|cams|calib(ration)?)$/i.test(name) ? { role: "calibration" } : undefined;
}

/** For a file in a folder of `above`: the one that is named after it, as in KITTI's calib/, or else the one for all. */
export async function calibrationAbove(
  listings: Listings,
  above: Listing,
  file: string,
): Promise<string | undefined> {
  const folder = above.folders.find((name) => cameraRoleOfFolder(name)?.role === "calibration");
  const each = folder === undefined ? undefined : await listings.of(childPath(above.path, folder));
  const own = each?.otherFiles.find((name) => stemOf(name) === stemOf(file));
  return each && own ? childPath(each.path, own) : cameraFilesIn(above).calibration;
}

/** Finds the files that lie among a frame's own, such as "frame-01.pose.txt", by the frame's key. */
export function frameFilesIn({ path, otherFiles }: Listing): (key: string) => CameraFiles {
  const byKey = new Map<string, CameraFiles>();
  for (const name of otherFiles.filter((name) => /\.(txt|json)$/i.test(name))) {
    const word = /(?:^|[._-])(pose|intrinsics?|cam)(?:$|[._-])/i.exec(stemOf(name))?.[1].toLowerCase();
    const [key, role] = [keyOf(name), word === "pose" ? "pose" : "calibration"];
    if (word && key) byKey.set(key, { ...byKey.get(key), [role]: childPath(path, name) });
  }
  return (key) => byKey.get(key) ?? {};
}

/** `owner` completes "the usual camera of". */
export function usualCamera(
  owner: string,
  width: number,
  height: number,
  [fx, fy, cx, cy]: readonly number[],
): Camera {
  return {
    fx,
    fy,
    cx,
    cy,
    width,
    height,
    source: `The usual camera of ${owner}`,
    guess: `the usual camera of ${owner}`,
  };
}
