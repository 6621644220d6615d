import type { Size } from "../../core/raster";
import type { Orbit } from "./orbit";
import type { Cloud } from "./points";

/** What the eye circles, the same for every version so that a flip moves nothing else. */
export interface Framing {
  /** The depth of the point on the camera's axis that the eye turns about. */
  readonly pivot: number;
  readonly distance: number;
  /** The width and height of the map at the pivot's depth. */
  readonly extent: Size;
  /** The gap between neighbouring points at the pivot's depth. */
  readonly spacing: number;
  /** Points lie further apart with depth, unless the camera's rays are parallel. */
  readonly parallel: boolean;
}

export interface Target extends Size {
  readonly pixels: Uint32Array;
  /** The inverse distance of what each pixel shows; 0 for nothing. */
  readonly nearness: Float32Array;
}

const FILL = 0.78;
const LARGEST_SPLAT = 7;

/** Draws each point as a square that closes the gap to its neighbours, the nearest in front. */
export function splat({ positions, colours }: Cloud, framing: Framing, orbit: Orbit, target: Target): void {
  const { width, height, pixels, nearness } = target;
  const { pivot, distance, extent, spacing, parallel } = framing;
  const focal = FILL * orbit.zoom * distance * Math.min(width / extent.width, height / extent.height);
  const shift = Math.min(width, height) * orbit.zoom;
  const [middleX, middleY] = [width / 2 + orbit.x * shift, height / 2 + orbit.y * shift];
  const [cosYaw, sinYaw] = [Math.cos(orbit.yaw), Math.sin(orbit.yaw)];
  const [cosPitch, sinPitch] = [Math.cos(orbit.pitch), Math.sin(orbit.pitch)];
  pixels.fill(0);
  nearness.fill(0);

  for (let point = 0; point < colours.length; point++) {
    const x = positions[3 * point];
    const y = positions[3 * point + 1];
    const z = positions[3 * point + 2];
    const turnedZ = x * sinYaw + (z - pivot) * cosYaw;
    const away = distance + y * sinPitch + turnedZ * cosPitch;
    if (away < 0.02 * distance) continue;
    const scale = focal / away;
    const side = Math.min(Math.ceil(scale * spacing * (parallel ? 1 : z / pivot) + 0.15), LARGEST_SPLAT);
    const left = Math.floor(middleX + (x * cosYaw - (z - pivot) * sinYaw) * scale - (side - 1) / 2);
    const top = Math.floor(middleY + (y * cosPitch - turnedZ * sinPitch) * scale - (side - 1) / 2);
    if (left < 0 || top < 0 || left + side > width || top + side > height) continue;
    for (let row = top; row < top + side; row++) {
      for (let at = row * width + left, end = at + side; at < end; at++) {
        if (scale <= nearness[at]) continue;
        nearness[at] = scale;
        pixels[at] = colours[point];
      }
    }
  }
}
