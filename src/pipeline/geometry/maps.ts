// The maps that cameras act on, whether they come from files or from memory.
import { type EncodedFile, encodeResult, type LoadedInput, type Origin } from "../../formats";
import { type Camera, guessCamera } from "../../model/camera/camera";
import { type Converted, convertKind, type DepthMap, guessUnit } from "../../model/camera/metric";
import type { Rig } from "../../model/camera/rig";
import { withIntrinsics } from "../../model/camera/typed";
import type { EncodingName } from "../../model/depth/encodings";
import type { Interpretation } from "../../model/depth/interpretation";
import { EdgewiseError } from "../../model/errors";
import type { DepthKind, FloatRaster } from "../../model/raster";
import type { Content } from "../../model/task-declaration";
import type { Cameras, CameraScene } from "../cameras";
import { sceneOfMap, sourceOfMap } from "../map-scene";

/** What these steps need of a host, which holds its pixels on this thread. */
export interface GeometryHost {
  readonly cameras: Cameras;
  read(path: string, content: Content, chosen?: Interpretation): Promise<LoadedInput>;
}

export interface MapInput extends DepthMap {
  /** Absent for an array. */
  readonly path?: string;
  readonly origin?: Origin;
}

/** A new map, and the file that it is to be stored like. */
export interface MadeMap extends Converted {
  readonly like: Origin;
}

export async function readMap(host: GeometryHost, path: string, chosen?: Interpretation): Promise<MapInput> {
  return mapOf(host, path, await host.read(path, "depth", chosen));
}

export async function mapOf(
  host: GeometryHost,
  path: string,
  { raster, ...origin }: LoadedInput,
): Promise<MapInput> {
  const { kind, unit, alongRay } = origin.meaning ?? {};
  const map = { raster: raster as FloatRaster, kind, unit, alongRay, path, origin };
  if (unit || kind === "disparity") return map;
  // A result in floats no longer shows that its input held a sensor's whole numbers.
  const source = (await sourceOfMap(host.cameras.files, path)).path;
  const input = source === path ? undefined : await host.read(source, "depth").catch(() => undefined);
  return { ...map, guessedUnit: guessUnit((input?.raster ?? raster) as FloatRaster) };
}

export async function encodeMade(
  { raster, like, notices }: MadeMap,
  path: string,
  encoding?: EncodingName,
): Promise<EncodedFile & { readonly raster: FloatRaster }> {
  const encoded = await encodeResult(raster, path, { content: "depth", like, encoding });
  return { raster, chunks: encoded.chunks, notices: [...notices, ...encoded.notices] };
}

/** For values that are not the input's, so that they take none of its encoding. */
export function asNewMap(map: Converted): MadeMap {
  const { kind, unit, raster } = map;
  const [{ width, height }, planes] = [raster, ["0"]];
  const reasons = { encoding: "", kind: "", zeroIsMissing: "" };
  const like: Origin = {
    file: {
      name: "",
      format: "pfm",
      sampleType: "float32",
      width,
      height,
      channelNames: planes,
      planes,
      planesRead: planes,
      metadata: {},
    },
    meaning: {
      channel: "0",
      encoding: "stored",
      kind,
      unit,
      inPixels: unit === "px",
      zeroIsMissing: false,
      reasons,
      hints: [],
    },
  };
  return { ...map, like };
}

export function guessesOf({ camera, guide }: { camera: Camera; guide?: Camera }): string[] {
  return [camera, guide].flatMap((one) => (one?.guess ? `The camera rests on a guess: ${one.guess}.` : []));
}

export function lackOfCamera({ path }: Pick<MapInput, "path">): EdgewiseError {
  const cause = path ? `${path}: No camera was found beside this file` : "An array has no camera";
  return new EdgewiseError(`${cause}. Give a calibration.`);
}

export async function rigOrGuess(
  { cameras }: GeometryHost,
  scene: CameraScene,
  map: MapInput,
  fieldOfView?: number,
): Promise<Rig> {
  const rig = fieldOfView === undefined ? await cameras.rigOf(scene, map.raster) : undefined;
  return rig ?? { camera: withIntrinsics(guessCamera(map.raster, fieldOfView), scene.intrinsics) };
}

/** Between depth and disparity, or from depth along the ray to depth along the axis. */
export async function convertMap(
  { cameras }: GeometryHost,
  map: MapInput,
  to: DepthKind,
  given: CameraScene,
): Promise<MadeMap> {
  const rig = await cameras.rigOf(await sceneOfMap(cameras.files, map.path, given), map.raster);
  if (!rig) throw lackOfCamera(map);
  const converted = convertKind(map, to, rig.camera);
  return asNewMap({ ...converted, notices: [...guessesOf(rig), ...converted.notices] });
}
