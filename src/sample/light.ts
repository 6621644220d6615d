import { clamp } from "../core/numbers";
import type { Solid, Surface } from "./solid";
import { WALL_Z } from "./scene";
import { length, ramp, unit, type Vector } from "./vector";

const [SUN_X, SUN_Y, SUN_Z] = unit([-0.62, 0.6, -0.62]);
const SUN: Vector = [1.25, 1.12, 0.92];
const SKY: Vector = [0.44, 0.47, 0.54];
/** Half the angle that the sun covers, which sets how soft the shadows are. */
const SUN_RADIUS = 0.075;
const AMBIENT_REACH = 0.028;

/** The share of the sun that a point sees, from how narrowly the ray to it clears each solid. */
function sunlight(solids: readonly Solid[], x: number, y: number, z: number): number {
  let seen = 1;
  for (const solid of solids) {
    const nearest = (solid.x - x) * SUN_X + (solid.y - y) * SUN_Y + (solid.z - z) * SUN_Z;
    const end = nearest + solid.reach;
    const missSquared = (solid.x - x) ** 2 + (solid.y - y) ** 2 + (solid.z - z) ** 2 - nearest ** 2;
    if (end < 0 || missSquared > (solid.reach + SUN_RADIUS * end) ** 2) continue;
    let clearance = 1;
    for (let t = Math.max(0.003, nearest - solid.reach); t < end && clearance > 0;) {
      const gap = solid.distance(x + t * SUN_X, y + t * SUN_Y, z + t * SUN_Z);
      clearance = Math.min(clearance, gap / (SUN_RADIUS * t));
      t += Math.max(0.8 * gap, 0.002);
    }
    seen *= ramp(0, 1, clearance);
    if (seen === 0) break;
  }
  return seen;
}

/** The share of the sky that a surface sees, from what is near a probe held just above it. */
function skylight(solids: readonly Solid[], x: number, y: number, z: number): number {
  let seen = (0.55 + 0.45 * clamp(y / AMBIENT_REACH)) * (0.6 + 0.4 * clamp((WALL_Z - z) / AMBIENT_REACH));
  for (const solid of solids) {
    const squared = (solid.x - x) ** 2 + (solid.y - y) ** 2 + (solid.z - z) ** 2;
    if (squared > (solid.reach + AMBIENT_REACH) ** 2) continue;
    seen *= 1 - 0.55 * clamp(1 - solid.distance(x, y, z) / AMBIENT_REACH) ** 1.5;
  }
  return seen;
}

/** The linear light that leaves a point of a surface against the direction of `ray`. */
export function shade(solids: readonly Solid[], surface: Surface, point: Vector, ray: Vector): Vector {
  const [x, y, z] = [point[0], point[1], point[2]];
  const normal = surface.normal(x, y, z);
  const [nx, ny, nz] = [normal[0], normal[1], normal[2]];
  const facing = clamp(nx * SUN_X + ny * SUN_Y + nz * SUN_Z);
  const sun = facing && facing * sunlight(solids, x + nx * 0.001, y + ny * 0.001, z + nz * 0.001);
  const sky =
    (0.85 + 0.15 * ny) *
    skylight(solids, x + nx * AMBIENT_REACH, y + ny * AMBIENT_REACH, z + nz * AMBIENT_REACH);

  const [hx, hy, hz] = [SUN_X - ray[0], SUN_Y - ray[1], SUN_Z - ray[2]];
  const mirrored = (nx * hx + ny * hy + nz * hz) / length(hx, hy, hz);
  const highlight = mirrored > 0.85 ? surface.gloss * Math.exp(90 * (mirrored - 1)) : 0;
  const colour = surface.colour(x, y, z);
  const channel = (c: number): number => colour[c] * SKY[c] * sky + (colour[c] + highlight) * SUN[c] * sun;
  return [channel(0), channel(1), channel(2)];
}
