// What the 3D view shows: its camera, its points, and the distance between two of them.
import { computed, effect, signal } from "@preact/signals";
import { protocolOf } from "../../evaluation/protocol";
import { type SizedCamera, guessCamera, scaleCamera } from "../../model/camera/camera";
import { depthOf, guessUnit } from "../../model/camera/metric";
import { IDENTITY, type Point as Point3, transformPoint } from "../../model/camera/transform";
import { withIntrinsics } from "../../model/camera/typed";
import { groundOf } from "../../model/cloud/elevation";
import { robustRange } from "../../model/colour/distribution";
import { widened } from "../../model/colour/scale";
import type { Georeferencing } from "../../model/depth/stored";
import { type Point, formatNumber } from "../../model/numbers";
import type { FloatRaster, Size } from "../../model/raster";
import type { LayerPlace } from "../../protocol/frames";
import { guidePaintings, versionPictures } from "../display/pictures";
import { shown, showsReference, steadyOnes } from "../display/shown";
import { type Field, bandsOf, channelOf, fetchDetail, mapped, pixelAt, valueAt } from "../pixels/field";
import { cellAt, type Grid, gridOver } from "../pixels/grid";
import {
  type Colouring,
  labelPainting,
  type Painting,
  picturePainting,
  valuePainting,
} from "../pixels/painting";
import { distributionIn, levelsOf } from "../pixels/ranges";
import { knownCamera, openedSize, typedIntrinsics } from "../state/camera";
import { ask, camera, frameIndex, layers, otherFrame } from "../state/host";
import { convertedPair } from "../state/scoring";
import { stable } from "../state/signals";
import { current, input, loaded, missingShare, openedKey, type Version } from "../state/versions";
import { selection, view } from "../state/view";
import type { MapPoints } from "./client";
import { type Company, companyOf, isGathering, type PosedMap } from "./frames";
import { type Framing, framingOf } from "./framing";
import { HOLE, type Projection, liftOf, pointsIn } from "./points";

export const hasPoints = computed(() => current.value?.content === "depth");

export const layerIdOf = (key?: string): string | undefined =>
  layers.value.find((layer) => layer.key === key)?.id;

const isGeoTiff = computed(() => loaded(openedKey.value)?.info?.format.includes("GeoTIFF"));

/** An elevation model comes as a GeoTIFF; everything else is taken to come from a camera. */
export const projectionName = computed(
  () => view.projection.value ?? (isGeoTiff.value ? "height" : "camera"),
);

const frameColour = (values: Field, index: number): Painting =>
  labelPainting(mapped(`frame ${index}`, values, () => index + 1));

/** What colours the points of the frame on screen, unless the colour map does. */
export const pointGuide = computed(() => {
  const [colours, values] = [view.in3d.value && view.pointColours.value, pointPicture.value?.surface.scalar];
  if (colours === "frames") return values && frameColour(values, frameIndex.value);
  return colours === "guide" ? guidePaintings.value?.guide : undefined;
});

/** The version whose points are shown and exported. */
export const pointPicture = computed(() => {
  const picture = versionPictures.value.at(showsReference.value ? 1 : 0);
  return picture?.surface.version.content === "depth" ? picture : undefined;
});

/** The camera and the framing go by this version, so that a flip or a new result moves nothing else. */
const steady = computed(() =>
  steadyOnes(shown.value.filter(({ version }) => version.content === "depth")).at(-1)!,
);

/** In the pixels that the user typed in, or else in those of the opened file. */
export const cameraInForce = stable((): SizedCamera => {
  const size = typedIntrinsics.value ?? openedSize.value ?? steady.value.standard;
  return knownCamera.value ? scaleCamera(knownCamera.value, size) : guessCamera(size, view.fieldOfView.value);
});

/** What the host must know to find the same camera. A georeferenced height field takes none. */
export const cameraChoices = computed(() => {
  if (projectionName.value === "height" && isGeoTiff.value) return {};
  const fieldOfView = camera.value ? undefined : view.fieldOfView.value;
  return { fieldOfView, intrinsics: typedIntrinsics.value ?? openedSize.value };
});

const FRAMING_POINTS = 20_000;

function sampleOf(values: Field): { grid: Grid; raster: FloatRaster } {
  const grid = gridOver(values, FRAMING_POINTS);
  return { grid, raster: { width: grid.width, height: grid.height, channels: 1, data: values.sample(grid) } };
}

const geometry = stable(() => {
  const { scalar, standard, version } = steady.value;
  const [range, { raster }] = [robustRange(distributionIn(scalar)), sampleOf(scalar)];
  const { kind, unit, info = version.info ?? input.value?.info } = standard;
  const lens = scaleCamera(cameraInForce.value, standard);
  const facts = { kind, unit, alongRay: info?.interpretation.alongRay, guessedUnit: guessUnit(raster) };
  const projection: Projection =
    projectionName.value === "height"
      ? { camera: guessCamera(standard), unit, lift: 0, relief: widened(range) }
      : { ...facts, camera: lens, lift: liftOf(standard, lens, range) };
  // With no pixels, the notices are those that hold for the map as a whole.
  const scale = depthOf({ ...facts, raster: { ...raster, data: new Float32Array() } }, lens);
  return { projection, inMetres: scale.unit === "m", notices: scale.notices };
});

/** Poses are in metres, so they place only points that are too, as their files have them. */
export const canPlaceFrames = computed(() => {
  const { projection, inMetres } = geometry.value;
  const { alignment = "none" } = convertedPair.value ? protocolOf(selection.scoring.value) : {};
  return inMetres && !projection.relief && projection.lift === 0 && alignment === "none";
});

const companyOfVersion = (key: string): Company | undefined =>
  canPlaceFrames.value ? companyOf(key) : undefined;
export const company = computed(
  () => pointPicture.value && companyOfVersion(pointPicture.value.surface.version.key),
);

let fitted: { readonly basis: string; readonly framing: Framing } | undefined;

/** It holds still while the timeline moves, and while other frames are on their way. */
const framing = stable(() => {
  const [{ scalar, version }, { projection }] = [steady.value, geometry.value];
  const poses = companyOfVersion(version.key)?.others.map(({ transform }) => transform) ?? [];
  const basis = JSON.stringify([projectionName.value, view.framesAround.value, projection.unit]);
  const holds = isGathering.value === true || (otherFrame.value !== undefined && poses.length === 0);
  if (holds && fitted?.basis === basis) return fitted.framing;
  const { grid, raster } = sampleOf(scalar);
  fitted = { basis, framing: framingOf(projection, pointsIn(grid, raster.data, projection), poses) };
  return fitted.framing;
});

/** A file's own camera may be another than the opened file's, as a result's is once it was registered. */
function cameraOf({ calibration }: LayerPlace, size: Size): SizedCamera {
  return calibration
    ? withIntrinsics(scaleCamera(calibration, size), typedIntrinsics.value)
    : scaleCamera(cameraInForce.value, size);
}

const isLidarLike = (version: Version): boolean => missingShare(version) > 0.85;

function pointsOfFrame(map: PosedMap, legend?: Colouring): MapPoints {
  const { index, version, guide, transform } = map;
  const [{ kind, unit, info, pyramid }, colours] = [version, view.pointColours.value];
  const values = channelOf(pyramid, 0);
  const facts = { kind, unit, alongRay: info?.interpretation.alongRay };
  const projection = {
    ...facts,
    guessedUnit: guessUnit(sampleOf(values).raster),
    camera: cameraOf(map, version),
    lift: 0,
  };
  const painting =
    colours === "guide" && guide
      ? picturePainting(bandsOf(guide.pyramid), levelsOf(guide.pyramid))
      : colours === "frames" || !legend
        ? frameColour(values, index)
        : valuePainting(values, legend);
  return { frame: index, values, painting, projection, transform, isSparse: isLidarLike(version) };
}

/** All that the points of the shown version are made from. The first map is that of the frame on screen. */
export const cloudInput = computed(() => {
  if (!pointPicture.value) return undefined;
  const { surface, painting, legend } = pointPicture.value;
  const [{ projection, ...scale }, { own, others = [] } = {} as Partial<Company>] = [
    geometry.value,
    company.value,
  ];
  const lens = own && projection.kind !== "disparity" ? cameraOf(own, projection.camera) : projection.camera;
  const maps: MapPoints[] = [
    {
      values: surface.scalar,
      painting: pointGuide.value ?? painting,
      projection: { ...projection, camera: lens },
      transform: own?.transform ?? IDENTITY,
      isSparse: isLidarLike(surface.version),
    },
    ...others.map((map) => pointsOfFrame(map, legend)),
  ];
  return { slot: showsReference.value ? "reference" : "current", maps, framing: framing.value, ...scale };
});

/** A pixel in shares of its map, so that every version is measured between the same two. */
export type Picked = Point & Pick<MapPoints, "frame">;
export const picks = signal<readonly Picked[]>([]);

export function mapOfPick(maps: readonly MapPoints[], pick: Picked): MapPoints | undefined {
  return maps.find(({ frame }) => frame === pick.frame);
}

/** In the camera of the frame on screen. A pixel with no point, or of a frame that is gone, lies at `HOLE`. */
export function pointAt(maps: readonly MapPoints[], pick: Picked, change?: Partial<Projection>): Point3 {
  const map = mapOfPick(maps, pick);
  if (!map) return [HOLE, HOLE, HOLE];
  const pixel = pixelAt(map.values, pick);
  const cell = cellAt(map.values, pixel.x, pixel.y);
  void fetchDetail([map.values], cell);
  const [x, y, z] = pointsIn(cell, map.values.sample(cell), { ...map.projection, ...change });
  return z < HOLE / 2 ? transformPoint(map.transform, x, y, z) : [x, y, z];
}

const georeferencing = signal<Georeferencing>();

export function keepGroundKnown(): void {
  const wanted = computed(() =>
    view.in3d.value && isGeoTiff.value ? layerIdOf(openedKey.value) : undefined,
  );
  effect(() => {
    const layer = wanted.value;
    if (layer) void ask("georeferencing", { layer }).then((reply) => (georeferencing.value = reply?.tags));
  });
}

/** Undefined for a height field that lies nowhere. */
function truePointAt(maps: readonly MapPoints[], pick: Picked): number[] | undefined {
  const [{ values, projection }] = maps;
  if (!projection.relief || pick.frame !== undefined) return pointAt(maps, pick, { lift: 0 });
  const [opened, tags, point] = [loaded(openedKey.value), georeferencing.value, [0, 0, 0] as Point3];
  const ground = opened && tags && groundOf(opened, projection.unit, tags);
  ground?.place(pick.x * opened!.width - 0.5, pick.y * opened!.height - 0.5, valueAt(values, pick), point);
  return ground && point;
}

/** Between the two picks, in the true geometry of the shown version. */
export const distance = computed(() => {
  if (picks.value.length < 2 || !cloudInput.value) return undefined;
  const { maps, inMetres } = cloudInput.value;
  const [{ projection }] = maps;
  const [from, to] = picks.value.map((pick) => truePointAt(maps, pick));
  if (!from || !to) return "unknown without georeferencing";
  if (!(from[2] < HOLE / 2 && to[2] < HOLE / 2)) return "one end has no depth";
  const length = formatNumber(Math.hypot(...from.map((value, axis) => value - to[axis])));
  if (projection.relief) return `${length} in the map's units`;
  if (!inMetres) return `${length}, of arbitrary scale`;
  const isGuess = projection.camera.guess !== undefined || geometry.value.notices.length > 0;
  return `${length} m${isGuess ? ", guessed" : ""}`;
});
