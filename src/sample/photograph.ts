import { clamp } from "../core/numbers";
import { floatRaster, type FloatRaster, type Raster } from "../core/raster";
import { SIZE, type Camera } from "./camera";
import { shade } from "./light";
import { hash } from "../core/hash";
import type { Solid } from "./solid";
import { trace } from "./trace";
import { mix, type Vector } from "./vector";

/** In pixels from the centre: a rotated grid, so that no two share a row or a column. */
const SUBSAMPLES = [
  [-0.4, -0.2],
  [0.2, -0.4],
  [0.4, 0.2],
  [-0.2, 0.4],
];
/** Neighbours that differ by more than this, of 255, get the subsamples. */
const EDGE_CONTRAST = 20;
const SENSOR_NOISE = 4;

export interface Photograph {
  readonly picture: Raster<Uint8Array>;
  readonly disparity: FloatRaster;
}

/** A film-like curve, which rolls highlights off instead of clipping them. */
function develop(light: number): number {
  return 255 * Math.sqrt(clamp((light * 1.22) / (1 + 0.32 * light) - 0.012));
}

export function photograph(solids: readonly Solid[], camera: Camera): Photograph {
  const { width, height } = SIZE;
  const from = camera.position;
  const look = (x: number, y: number): { light: Vector; disparity: number } => {
    const ray = camera.ray(x, y);
    const { surface, distance: t } = trace(solids, from, ray);
    const point: Vector = [from[0] + t * ray[0], from[1] + t * ray[1], from[2] + t * ray[2]];
    return { light: shade(solids, surface, point, ray), disparity: camera.disparity(ray, t) };
  };

  const disparity = floatRaster(SIZE);
  const centres = new Uint8ClampedArray(width * height * 3);
  for (let i = 0; i < width * height; i++) {
    const seen = look(i % width, Math.floor(i / width));
    disparity.data[i] = seen.disparity;
    for (let c = 0; c < 3; c++) centres[3 * i + c] = develop(seen.light[c]);
  }

  const neighbours = [-3, 3, -3 * width, 3 * width];
  const onEdge = (at: number): boolean =>
    neighbours.some((step) => Math.abs(centres[at] - (centres[at + step] ?? centres[at])) > EDGE_CONTRAST);
  const pixels = new Uint8ClampedArray(centres.length);
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    const smoothed =
      onEdge(3 * i) || onEdge(3 * i + 2)
        ? SUBSAMPLES.map(([dx, dy]) => look(x + dx, y + dy).light).reduce((a, b, n) => mix(a, b, 1 / (n + 1)))
        : undefined;
    for (let c = 0; c < 3; c++) {
      const level = smoothed ? develop(smoothed[c]) : centres[3 * i + c];
      pixels[3 * i + c] = level + SENSOR_NOISE * hash(i, c, camera.index);
    }
  }
  return { picture: { ...SIZE, channels: 3, data: new Uint8Array(pixels.buffer) }, disparity };
}
