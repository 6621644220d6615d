// What the 3D view shows: its camera, its points, and the distance between two of them.
import { computed, effect, signal } from "@preact/signals";
import { type SizedCamera, guessCamera, scaleCamera } from "../../model/camera/camera";
import { depthOf, guessUnit } from "../../model/camera/metric";
import type { Point as Point3 } from "../../model/camera/transform";
import { groundOf } from "../../model/cloud/elevation";
import { robustRange } from "../../model/colour/distribution";
import { widened } from "../../model/colour/scale";
import type { Georeferencing } from "../../model/depth/stored";
import { type Point, formatNumber } from "../../model/numbers";
import { guidePaintings, versionPictures } from "../display/pictures";
import { shown, showsReference, steadyOnes } from "../display/shown";
import { type Field, fetchDetail, pixelAt, valueAt } from "../pixels/field";
import { cellAt, gridOver } from "../pixels/grid";
import { distributionIn } from "../pixels/ranges";
import { knownCamera, openedSize, typedIntrinsics } from "../state/camera";
import { ask, camera, layers } from "../state/host";
import { stable } from "../state/signals";
import { current, input, loaded, openedKey } from "../state/versions";
import { view } from "../state/view";
import { framingOf } from "./framing";
import { HOLE, type Projection, liftOf, pointsIn } from "./points";

export const hasPoints = computed(() => current.value?.content === "depth");

export const layerIdOf = (key?: string): string | undefined =>
  layers.value.find((layer) => layer.key === key)?.id;

const isGeoTiff = computed(() => loaded(openedKey.value)?.info?.format.includes("GeoTIFF"));

/** An elevation model comes as a GeoTIFF; everything else is taken to come from a camera. */
export const projectionName = computed(
  () => view.projection.value ?? (isGeoTiff.value ? "height" : "camera"),
);

/** The picture that colours the points, unless the colour map does. */
export const pointGuide = computed(() =>
  view.in3d.value && view.pointColours.value === "guide" ? guidePaintings.value?.guide : undefined,
);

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

export const geometry = stable(() => {
  const { scalar, standard, version } = steady.value;
  const [range, grid] = [robustRange(distributionIn(scalar)), gridOver(scalar, FRAMING_POINTS)];
  const raster = { width: grid.width, height: grid.height, channels: 1, data: scalar.sample(grid) };
  const { kind, unit, info = version.info ?? input.value?.info } = standard;
  const lens = scaleCamera(cameraInForce.value, standard);
  const facts = { kind, unit, alongRay: info?.interpretation.alongRay, guessedUnit: guessUnit(raster) };
  const projection: Projection =
    projectionName.value === "height"
      ? { camera: guessCamera(standard), unit, lift: 0, relief: widened(range) }
      : { ...facts, camera: lens, lift: liftOf(standard, lens, range) };
  // With no pixels, the notices are those that hold for the map as a whole.
  const scale = depthOf({ ...facts, raster: { ...raster, data: new Float32Array() } }, lens);
  const framing = framingOf(projection, pointsIn(grid, raster.data, projection));
  return { projection, framing, inMetres: scale.unit === "m", notices: scale.notices };
});

/** All that the points of the shown version are made from. */
export const cloudInput = computed(() => {
  if (!pointPicture.value) return undefined;
  const { surface, painting } = pointPicture.value;
  const slot = showsReference.value ? "reference" : "current";
  return { slot, values: surface.scalar, painting: pointGuide.value ?? painting, ...geometry.value };
});

/** Up to two pixels, in shares of the map, so that every version is measured between the same two. */
export const picks = signal<readonly Point[]>([]);

export function pointAt(values: Field, pick: Point, projection: Projection): Float32Array {
  const { x, y } = pixelAt(values, pick);
  const cell = cellAt(values, x, y);
  void fetchDetail([values], cell);
  return pointsIn(cell, values.sample(cell), projection);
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
function truePointAt(values: Field, pick: Point, projection: Projection): number[] | undefined {
  if (!projection.relief) return [...pointAt(values, pick, { ...projection, lift: 0 })];
  const [opened, tags, point] = [loaded(openedKey.value), georeferencing.value, [0, 0, 0] as Point3];
  const ground = opened && tags && groundOf(opened, projection.unit, tags);
  ground?.place(pick.x * opened!.width - 0.5, pick.y * opened!.height - 0.5, valueAt(values, pick), point);
  return ground && point;
}

/** Between the two picks, in the true geometry of the shown version. */
export const distance = computed(() => {
  if (picks.value.length < 2 || !cloudInput.value) return undefined;
  const { values, projection, inMetres } = cloudInput.value;
  const [from, to] = picks.value.map((pick) => truePointAt(values, pick, projection));
  if (!from || !to) return "unknown without georeferencing";
  if (!(from[2] < HOLE / 2 && to[2] < HOLE / 2)) return "one end has no depth";
  const length = formatNumber(Math.hypot(...from.map((value, axis) => value - to[axis])));
  if (projection.relief) return `${length} in the map's units`;
  if (!inMetres) return `${length}, of arbitrary scale`;
  const isGuess = projection.camera.guess !== undefined || geometry.value.notices.length > 0;
  return `${length} m${isGuess ? ", guessed" : ""}`;
});
