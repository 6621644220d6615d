import { IDENTITY, type Transform, transformPoint } from "../../model/camera/transform";
import type { Point } from "../../model/numbers";
import type { Region, Size } from "../../model/raster";
import { quantile } from "../../model/statistics";
import { distributionOf } from "../../model/colour/distribution";
import { FRONT_VIEW, type Orbit } from "./orbit";
import { HOLE, type Projection } from "./points";

/** What the eye circles, the same for every version so that a flip moves nothing else. */
export interface Framing {
  /** The map's usual depth. */
  readonly pivot: number;
  /** What the eye turns about. For one frame, that lies on the camera's axis at the pivot's depth. */
  readonly centre: readonly number[];
  readonly distance: number;
  /** Where the points are from the first view, as offsets over their distance from the eye. */
  readonly window: Region;
  /** The width of the map at the pivot's depth. */
  readonly breadth: number;
  /** Points lie further apart with depth, unless the camera's rays are parallel. */
  readonly parallel: boolean;
}

/** So many of the points may lie beyond each side, or one stray would shrink the rest. */
const STRAYS = 0.004;

function spanOf(offsets: Float32Array): [start: number, length: number] {
  const sorted = distributionOf(offsets);
  const [start, end] = [quantile(sorted, STRAYS), quantile(sorted, 1 - STRAYS)];
  return end > start ? [start, end - start] : [(start || 0) - 0.25, 0.5];
}

/** A height field is laid flat, north away, and first seen from this much further above. */
const TERRAIN_PITCH = 0.4;

/** Three rows of four: from a point to its offset right and down, and its distance from the eye. */
function eyeMatrix(
  { centre, distance, parallel }: Pick<Framing, "centre" | "distance" | "parallel">,
  orbit: Orbit,
): number[] {
  const pitch = orbit.pitch + (parallel ? TERRAIN_PITCH : 0);
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [
    Math.cos(orbit.yaw),
    Math.sin(orbit.yaw),
    Math.cos(pitch),
    Math.sin(pitch),
  ];
  const rows = [
    [cosYaw, 0, -sinYaw, 0],
    [-sinYaw * sinPitch, cosPitch, -cosYaw * sinPitch, 0],
    [sinYaw * cosPitch, sinPitch, cosYaw * cosPitch, distance],
  ];
  return rows.flatMap(([right, down, forward, offset]) => {
    const [y, z] = parallel ? [-forward, down] : [down, forward];
    return [right, y, z, offset - right * centre[0] - y * centre[1] - z * centre[2]];
  });
}

/** A share of the sample at each of the poses, as if every frame saw what this one does. */
function spread(sample: Float32Array, poses: readonly Transform[]): Float32Array {
  const points = sample.slice();
  for (let at = 0; at < sample.length; at += 3) {
    const [x, y, z] = sample.subarray(at, at + 3);
    if (z < HOLE / 2) points.set(transformPoint(poses[(at / 3) % poses.length], x, y, z), at);
  }
  return points;
}

/** `own` holds a thin cloud of the whole map. With the `poses` of other frames, the eye takes in those too. */
export function framingOf(
  { camera, relief }: Projection,
  own: Float32Array,
  poses: readonly Transform[] = [],
): Framing {
  const parallel = relief !== undefined;
  const depths = own.filter((z, at) => at % 3 === 2 && z < HOLE / 2);
  const pivot = quantile(distributionOf(depths), 0.5) || 1;
  const breadth = parallel ? camera.width : (camera.width * pivot) / camera.fx;
  const sample = poses.length > 0 ? spread(own, [IDENTITY, ...poses]) : own;
  const stops = [IDENTITY, ...poses].map((pose) => transformPoint(pose, 0, 0, pivot));
  const centre = [0, 1, 2].map((axis) => stops.reduce((sum, stop) => sum + stop[axis], 0) / stops.length);
  const reach = Math.max(
    ...stops.map((stop) => Math.hypot(...stop.map((value, axis) => value - centre[axis]))),
  );
  const distance = parallel ? 2 * Math.max(camera.width, camera.height) : 1.5 * pivot + 2 * reach;
  const matrix = eyeMatrix({ centre, distance, parallel }, FRONT_VIEW);
  const [across, down] = [0, 1].map(() => new Float32Array(sample.length / 3));
  for (let point = 0; point < across.length; point++) {
    const seen = onScreen(matrix, sample.subarray(3 * point, 3 * point + 3));
    [across[point], down[point]] = [seen?.x ?? NaN, seen?.y ?? NaN];
  }
  const [[x, width], [y, height]] = [spanOf(across), spanOf(down)];
  return { pivot, centre, distance, window: { x, y, width, height }, breadth, parallel };
}

/** Undefined for a hole, and behind the eye. */
export function onScreen(matrix: readonly number[], [x, y, z]: Iterable<number>): Point | undefined {
  const along = (row: number): number =>
    matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z + matrix[row + 3];
  return z < HOLE / 2 && along(8) > 0 ? { x: along(0) / along(8), y: along(4) / along(8) } : undefined;
}

/** One look at the points. */
export interface Sight extends Size {
  /** As `eyeMatrix`, but to pixels times the distance, and the distance in units of the pivot's. */
  readonly matrix: readonly number[];
  /** The map's width at the pivot, in pixels. */
  readonly breadth: number;
  /** At a depth of z, the map is `growth[0] + growth[1] · z` times as wide. */
  readonly growth: readonly [number, number];
}

const FILL = 0.9;

export function sightOf(framing: Framing, orbit: Orbit, { width, height }: Size): Sight {
  const { window, distance, pivot, parallel } = framing;
  const focal = FILL * orbit.zoom * Math.min(width / window.width, height / window.height);
  const shift = Math.min(width, height) * orbit.zoom;
  const middle = [
    width / 2 + orbit.x * shift - focal * (window.x + window.width / 2),
    height / 2 + orbit.y * shift - focal * (window.y + window.height / 2),
  ];
  const matrix = eyeMatrix(framing, orbit).map(
    (value, at, eye) => (at < 8 ? focal * value + middle[at >> 2] * eye[8 + (at % 4)] : value) / distance,
  );
  const breadth = (focal * framing.breadth) / distance;
  return { width, height, matrix, breadth, growth: parallel ? [1, 0] : [0, 1 / pivot] };
}

/** The frames within `reach` of one, but for itself: all of them, or every Nth, so that with it they are at `most` so many. */
export function framesAround(own: number, count: number, reach: number, most: number): number[] {
  const [before, after] = [Math.min(reach, own), Math.min(reach, count - 1 - own)];
  const step = Math.ceil((before + after + 1) / Math.max(most, 1));
  const first = own - before + (before % step);
  const length = Math.floor((own + after - first) / step) + 1;
  return Array.from({ length }, (_, at) => first + at * step).filter((index) => index !== own);
}
