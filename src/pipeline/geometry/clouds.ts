// The points of one map, and of a whole sequence.
import { findDataSets } from "../../datasets/find";
import { Listings } from "../../datasets/listings";
import { endsLike } from "../../datasets/patterns";
import type { CameraFiles } from "../../datasets/scene";
import { counterpartOf } from "../../datasets/sequence";
import type { LoadedInput } from "../../formats";
import { inEightBits } from "../../formats/output/picture";
import { fitCamera } from "../../model/camera/camera";
import type { Rig } from "../../model/camera/rig";
import { type Cloud, cloudOfMap, type Colouring } from "../../model/cloud/cloud";
import { cloudOfElevation } from "../../model/cloud/elevation";
import { VoxelGrid } from "../../model/cloud/voxels";
import type { Interpretation } from "../../model/depth/interpretation";
import { placementOf, relate, sameShape } from "../../model/depth/placement";
import { CancelledError, EdgewiseError, UsageError } from "../../model/errors";
import type { FileSystem } from "../../model/files";
import { childPath, compareNaturally, extensionOf, folderOf } from "../../model/paths";
import { describeSize, type Raster } from "../../model/raster";
import type { CameraScene } from "../cameras";
import { sceneOfMap } from "../map-scene";
import { recipePathOf } from "../recipe-file";
import { Sequences } from "../sequences";
import { type GeometryHost, guessesOf, lackOfCamera, type MapInput, readMap, rigOrGuess } from "./maps";
import { placeMap } from "./place";

export function checkCloudName(path: string): void {
  if (extensionOf(path) !== ".ply")
    throw new UsageError(`${path}: A cloud is written as PLY. End the name in .ply.`);
}

/** An array has no file. */
export type Picture = Pick<LoadedInput, "raster"> & Partial<LoadedInput>;

function colouringOf(
  map: MapInput,
  { raster, file }: Picture,
  { guide, extrinsics }: Partial<Rig> = {},
): Colouring {
  const picture = inEightBits(raster, file?.format === "exr");
  if (guide) return { picture, camera: fitCamera(guide, raster), extrinsics };
  const placed = (pixels: Raster, described = file) => ({
    raster: pixels,
    placement: described && placementOf(described),
  });
  const toPicture =
    map.origin && file && relate(placed(raster), placed(map.raster, map.origin.file))?.toInput;
  if (toPicture ?? sameShape(map.raster, raster)) return { picture, toPicture };
  throw new EdgewiseError(
    `${file?.name ?? "The guide"}: It has ${describeSize(raster)} pixels, and the map's ${describeSize(map.raster)} is another shape. Give the map's own picture.`,
  );
}

export interface MapCloudOptions extends CameraScene {
  readonly picture?: Picture;
  /** In degrees across the width, in place of any calibration. */
  readonly fieldOfView?: number;
}

/** In its camera's frame, or at its map coordinates if it is georeferenced. */
export async function cloudOfInput(
  host: GeometryHost,
  map: MapInput,
  { picture, fieldOfView, ...given }: MapCloudOptions,
): Promise<Cloud> {
  if (!map.raster.data.some(Number.isFinite))
    throw new EdgewiseError(`${map.path ?? "The map"}: No pixel has a value. Check how it is read.`);
  const geo =
    (given.calibration ?? fieldOfView ?? given.intrinsics) === undefined &&
    map.origin?.file.metadata.georeferencing;
  const terrain = geo && cloudOfElevation(map, geo, picture && colouringOf(map, picture));
  if (terrain) return terrain;
  const rig = await rigOrGuess(host, await sceneOfMap(host.cameras.files, map.path, given), map, fieldOfView);
  const cloud = cloudOfMap(map, rig.camera, picture && colouringOf(map, picture, rig));
  if (cloud.positions.length === 0)
    throw new EdgewiseError(
      `${map.path ?? "The map"}: No value lies in front of the camera. Check its kind and its sign.`,
    );
  return { ...cloud, notices: [...guessesOf(rig), ...cloud.notices] };
}

/** The results in a batch's output, which has no pictures to make a data set with. */
async function looseMaps(listings: Listings, folder: string, levels = 4): Promise<string[]> {
  const { rasters, otherFiles, folders } = await listings.of(folder);
  const names = new Set(otherFiles);
  const maps = rasters.filter((name) => names.has(recipePathOf(name))).map((name) => childPath(folder, name));
  for (const name of levels > 0 ? folders : [])
    maps.push(...(await looseMaps(listings, childPath(folder, name), levels - 1)));
  return maps;
}

export async function mapsIn(files: FileSystem, folder: string, select?: string): Promise<string[]> {
  const scenes = (
    await Promise.all((await findDataSets(files, folder)).map((dataSet) => dataSet.scenes()))
  ).flat();
  const listings = new Listings(files);
  const loose = scenes.length > 0 ? [] : await looseMaps(listings, folder);
  if (scenes.length + loose.length === 0)
    loose.push(...(await listings.of(folder)).rasters.map((name) => childPath(folder, name)));
  const versions = [
    ...scenes.map(({ depths, results, truth }) => [...depths, ...results, ...(truth ? [truth] : [])]),
    ...loose.sort(compareNaturally).map((map) => [map]),
  ];
  const maps = versions.flatMap(
    (all) => all.find((path) => select === undefined || endsLike(path, select)) ?? [],
  );
  if (maps.length > 0) return maps;
  const cure =
    select === undefined ? "Name the folder that holds depth/ and the poses" : `None ends like ${select}`;
  throw new EdgewiseError(`${folder}: No depth frames were found. ${cure}.`);
}

/** What this map is in each frame of its sequence that has it. */
export async function mapsLike(sequences: Sequences, map: string): Promise<string[]> {
  const { sequence, index } = await sequences.around(map);
  const { frames } = sequence;
  const maps = frames.flatMap((frame) => counterpartOf(map, frames[index], frame) ?? []);
  const stamps = await Promise.all(maps.map((path) => sequences.cameras.files.stat(path)));
  return maps.filter((_, at) => stamps[at]);
}

export const USUAL_VOXEL = 0.01;

export interface MergeOptions extends CameraFiles, Pick<CameraScene, "intrinsics"> {
  /** The side of a voxel, in metres. */
  readonly voxel?: number;
  /** A pattern for how the maps' paths end. By default, each scene's likeliest. */
  readonly select?: string;
  readonly interpretation?: Interpretation;
  readonly signal?: AbortSignal;
  readonly onProgress?: (finished: number, count: number) => void;
}

export interface MergedCloud extends Cloud {
  /** How many frames went into it. */
  readonly frames: number;
}

export async function mergeFolder(
  host: GeometryHost,
  folder: string,
  { select, ...options }: MergeOptions = {},
): Promise<MergedCloud> {
  return mergeMaps(host, await mapsIn(host.cameras.files, folder, select), options);
}

/** Holds one frame at a time. A frame with a bad pose is left out, with a notice. */
export async function mergeMaps(
  host: GeometryHost,
  maps: readonly string[],
  options: Omit<MergeOptions, "select">,
): Promise<MergedCloud> {
  const { voxel = USUAL_VOXEL, interpretation, signal, onProgress, ...given } = options;
  if (!(voxel > 0 && voxel < Infinity))
    throw new UsageError(`The voxel is ${voxel}. Give its side in metres, above 0.`);
  const { cameras } = host;
  const [sequences, grid] = [new Sequences(cameras, given), new VoxelGrid(voxel)];
  const [notices, problems] = [new Set<string>(), new Set<string>()];
  let frames = 0;
  let first: { folder: string; poses?: string } | undefined;
  for (const [index, path] of maps.entries()) {
    if (signal?.aborted) throw new CancelledError();
    onProgress?.(index, maps.length);
    const { source, sequence, scene, pose, problem } = await placeMap(sequences, path);
    const own = { folder: folderOf(source.path), poses: scene.pose ?? scene.calibration };
    if (!first) for (const gap of await sequence.gaps()) notices.add(gap);
    first ??= own;
    if (own.folder !== first.folder && own.poses !== first.poses)
      throw new EdgewiseError(`${first.folder} and ${own.folder} are two sequences. Select one of them.`);
    if (!pose) {
      problems.add(problem!);
      continue;
    }
    const map = await readMap(host, path, interpretation);
    const rig = await cameras.rigOf(scene, map.raster);
    if (!rig) throw lackOfCamera(source);
    const picture = scene.image === undefined ? undefined : await host.read(scene.image, "picture");
    const cloud = cloudOfMap(map, rig.camera, picture && colouringOf(map, picture, rig));
    grid.add(cloud, pose);
    for (const notice of [...guessesOf(rig), ...cloud.notices]) notices.add(notice);
    frames++;
  }
  if (frames === 0) throw new EdgewiseError([...problems][0]);
  const leftOut =
    problems.size > 0
      ? [`${maps.length - frames} of the ${maps.length} frames were left out.`, ...problems]
      : [];
  const frame = "in the world of the poses, in metres";
  return { ...grid.points(), frame, frames, notices: [...notices, ...leftOut] };
}
