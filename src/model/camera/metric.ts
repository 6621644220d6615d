// From a map's values to depths along the camera's axis, and between depth and disparity.
import { millimetresIn, type Unit } from "../depth/units";
import { EdgewiseError } from "../errors";
import type { DepthKind, FloatRaster } from "../raster";
import { type Camera, disparityAt, metricDepth, type SizedCamera, unprojector } from "./camera";

/** A map, with what is known of its values. */
export interface DepthMap {
  readonly raster: FloatRaster;
  readonly kind?: DepthKind;
  readonly unit?: Unit;
  readonly alongRay?: boolean;
  /** For a map with no unit whose own values do not show one. */
  readonly guessedUnit?: "m" | "mm";
}

/** Millimetres if they are a sensor's whole numbers of over 8 bits, or if most are over 255. Else metres. */
export function guessUnit({ data }: FloatRaster): "m" | "mm" {
  let [known, large, isWhole] = [0, 0, true];
  for (const value of data) {
    if (value > 0) known++;
    if (value > 255) large++;
    isWhole &&= Number.isInteger(value) || Number.isNaN(value);
  }
  return large > (isWhole ? 0 : known / 2) ? "mm" : "m";
}

export function metresPerUnit({ raster, unit, guessedUnit }: DepthMap): {
  factor: number;
  notices: string[];
} {
  const millimetres = millimetresIn(unit);
  if (millimetres) return { factor: millimetres / 1000, notices: [] };
  const [factor, name] = (guessedUnit ?? guessUnit(raster)) === "mm" ? [0.001, "millimetres"] : [1, "metres"];
  return {
    factor,
    notices: [`The depth states no unit, and is guessed to be in ${name}. Give its unit if it is not.`],
  };
}

/** NaN wherever `change` gives no finite number. */
function changed(raster: FloatRaster, change: (value: number, at: number) => number): FloatRaster {
  const data = raster.data.map((value, at) => {
    const result = change(value, at);
    return Number.isFinite(result) ? result : NaN;
  });
  return { width: raster.width, height: raster.height, channels: 1, data };
}

/** A depth map's z, times `factor`. What is not in front of the camera is missing. */
export function axialDepth({ raster, alongRay }: DepthMap, camera: Camera, factor = 1): FloatRaster {
  const rayAt = unprojector(camera);
  return changed(raster, (value, at) => {
    if (!(value > 0)) return NaN;
    if (!alongRay) return value * factor;
    const [x, y] = rayAt(at % raster.width, Math.floor(at / raster.width));
    return (value * factor) / Math.sqrt(x * x + y * y + 1);
  });
}

export interface Converted extends DepthMap {
  readonly notices: readonly string[];
}

/** In metres where that can be known. Else the unit is absent, and the ratios of the depths are still true. */
export function depthOf(map: DepthMap, camera: SizedCamera): Converted {
  if (map.kind !== "disparity") {
    const { factor, notices } = metresPerUnit(map);
    return { raster: axialDepth(map, camera, factor), kind: "depth", unit: "m", notices };
  }
  const isMetric = camera.baseline !== undefined && map.unit === "px";
  const pair = isMetric ? camera : { ...camera, baseline: 1000, doffs: map.unit === "px" ? camera.doffs : 0 };
  const raster = changed(map.raster, (value) => metricDepth(value, pair) / 1000);
  const lost = raster.data.reduce(
    (sum, z, at) => sum + Number(!(z > 0) && !Number.isNaN(map.raster.data[at])),
    0,
  );
  const cause =
    camera.baseline === undefined ? "There is no baseline" : "The disparity is not known to be in pixels";
  const notices = [
    ...(isMetric
      ? []
      : [`${cause}, so the depth is the focal length over the disparity, at an arbitrary scale.`]),
    ...(lost > 0
      ? [`The disparity of ${lost} of the pixels lies at or beyond infinity, and gives no depth.`]
      : []),
  ];
  return { raster, kind: "depth", unit: isMetric ? "m" : undefined, notices };
}

/** To depth in metres, or to disparity in pixels. A map of no known kind is taken to be of the other. */
export function convertKind(given: DepthMap, to: DepthKind, camera: SizedCamera): Converted {
  const map: DepthMap = given.kind
    ? given
    : to === "depth"
      ? { ...given, kind: "disparity", unit: "px" }
      : given;
  if (map.kind === "disparity" && to === "disparity")
    return { ...map, notices: ["It is a disparity already."] };
  if ((map.kind === "disparity" || to === "disparity") && camera.baseline === undefined)
    throw new EdgewiseError(
      `${camera.source ?? "The camera"}: There is no baseline of a rectified pair. Give OpenCV's P1 and P2, or add "baseline" in metres.`,
    );
  const depth = depthOf(map, camera);
  if (!depth.unit)
    throw new EdgewiseError("The disparity is not known to be in pixels. If it is, give its unit as px.");
  if (to === "depth") return depth;
  const raster = changed(depth.raster, (metres) => disparityAt(1000 * metres, camera));
  return { raster, kind: to, unit: "px", notices: depth.notices };
}
