// The public data sets and capture apps that need no code of their own.
import type { Interpretation } from "../../model/depth/interpretation";
import { usualCamera } from "../camera-files";
import type { Listing } from "../listings";
import { scenesByPatterns, type ScenePatterns } from "../patterns";
import type { SceneFiles } from "../scene";
import type { Layout, Match } from "./layout";
import { parallelFolders } from "./parallel-folders";

interface Published extends Pick<Layout, "label" | "interpretation" | "reach"> {
  readonly isRoot: (root: Listing) => boolean;
  /** Absent if its folders are named for what they hold. */
  readonly patterns?: ScenePatterns;
  /** What the names cannot say. */
  readonly complete?: (scene: SceneFiles) => Partial<SceneFiles>;
}

function layoutOf({ isRoot, patterns, complete, ...layout }: Published): Layout {
  return {
    ...layout,
    match(root, listings) {
      if (!isRoot(root)) return undefined;
      const match: Match | undefined = patterns
        ? { folders: root.folders, scenes: (near) => scenesByPatterns(listings, root.path, patterns, near) }
        : parallelFolders.match(root, listings);
      const completed = (scene: SceneFiles): SceneFiles => ({ ...scene, ...complete?.(scene) });
      return match && { ...match, scenes: async (near) => (await match.scenes(near)).map(completed) };
    },
  };
}

const holds = ({ folders }: Listing, ...names: string[]): boolean =>
  names.every((name) => folders.includes(name));

const MILLIMETRES: Interpretation = { encoding: "millimetres" };

/** As its reader exports a .sens file. The depth is registered to the larger pictures already. */
export const scanNet = layoutOf({
  label: "ScanNet",
  interpretation: MILLIMETRES,
  reach: 1,
  isRoot: (root) => holds(root, "color", "depth", "intrinsic"),
  complete: ({ extrinsics }) => (extrinsics ? {} : { guideCalibration: undefined }),
});

/** One video of the raw, 3DOD or upsampling set. A file's name ends in its time. */
export const arkitScenes = layoutOf({
  label: "ARKitScenes",
  interpretation: MILLIMETRES,
  reach: 1,
  isRoot: (root) => holds(root, "lowres_depth") && (holds(root, "lowres_wide") || holds(root, "wide")),
  patterns: {
    depth: "lowres_depth/{frame}.png",
    image: ["wide/{frame}.*", "lowres_wide/{frame}.*"],
    truth: "highres_depth/{frame}.png",
    confidence: "confidence/{frame}.png",
    calibration: ["lowres_wide_intrinsics/{frame}.pincam", "wide_intrinsics/{frame}.pincam"],
    pose: "lowres_wide.traj",
  },
  complete: ({ name }) => ({ time: Number(/_(\d+\.\d+)$/.exec(name)?.[1]) || undefined }),
});

/** The app keeps its pictures in rgb.mp4. They guide the depth once they are extracted to a folder. */
export const strayScanner = layoutOf({
  label: "Stray Scanner",
  interpretation: MILLIMETRES,
  reach: 1,
  isRoot: (root) => holds(root, "depth") && root.otherFiles.includes("camera_matrix.csv"),
  complete: () => ({ calibratedSize: { width: 1920, height: 1440 } }),
});

/** One sequence. 3DMatch and BundleFusion name their frames the same way, and bring their own camera. */
export const sevenScenes = layoutOf({
  label: "7-Scenes",
  interpretation: MILLIMETRES,
  reach: 0,
  isRoot: ({ rasters }) => rasters.some((name) => /^frame-\d+\.depth\.png$/.test(name)),
  patterns: {
    depth: "{frame}.depth.*",
    image: "{frame}.color.*",
    pose: "{frame}.pose.txt",
    calibration: ["*intrinsics.txt", "calib.txt", "info.txt", "../camera-intrinsics.txt"],
  },
  complete: () => ({ usualCamera: usualCamera("7-Scenes", 640, 480, [585, 585, 320, 240]) }),
});

/** The training folder of the depth set, with the pictures of the flow set or the stereo set merged in. */
export const sintel = layoutOf({
  label: "Sintel",
  reach: 2,
  isRoot: (root) =>
    holds(root, "depth") &&
    ["camdata_left", "final", "clean", "final_left"].some((name) => holds(root, name)),
  patterns: {
    depth: "depth/{shot}/{frame}.*",
    image: ["final", "clean", "final_left", "clean_left"].map((pass) => `${pass}/{shot}/{frame}.*`),
    calibration: "camdata_left/{shot}/{frame}.cam",
  },
});

/** One scene of the high-resolution multi-view set. Its depth fits the pictures that still have their distortion. */
export const eth3d = layoutOf({
  label: "ETH3D",
  interpretation: { kind: "depth", unit: "m" },
  reach: 2,
  isRoot: (root) => holds(root, "ground_truth_depth", "images"),
  patterns: {
    depth: "ground_truth_depth/dslr_images/{frame}.*",
    image: "images/dslr_images/{frame}.*",
    calibration: "dslr_calibration_jpg/cameras.txt",
    pose: "dslr_calibration_jpg/images.txt",
  },
});

/** A scene's images folder. Its depth is the distance along each ray. */
export const hypersim = layoutOf({
  label: "Hypersim",
  interpretation: { kind: "depth", unit: "m", alongRay: true },
  reach: 1,
  isRoot: ({ folders }) => folders.some((name) => /^scene_cam_\d+_geometry_hdf5$/.test(name)),
  patterns: {
    depth: "scene_{camera}_geometry_hdf5/frame.{frame}.depth_meters.hdf5",
    image: [
      "scene_{camera}_final_preview/frame.{frame}.tonemap.jpg",
      "scene_{camera}_final_preview/frame.{frame}.color.jpg",
      "scene_{camera}_final_hdf5/frame.{frame}.color.hdf5",
    ],
    pose: "../_detail/{camera}/camera_keyframe_positions.hdf5",
  },
  complete: () => ({ usualCamera: usualCamera("Hypersim", 1024, 768, [886.81, 886.81, 511.5, 383.5]) }),
});
