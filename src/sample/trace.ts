import { TABLE, WALL, WALL_Z } from "./scene";
import type { Solid, Surface } from "./solid";
import type { Vector } from "./vector";

const TOUCH = 5e-5;

export interface Hit {
  readonly surface: Surface;
  readonly distance: number;
}

/** The first surface along a ray of unit length. Each solid is marched only inside its own ball. */
export function trace(solids: readonly Solid[], from: Vector, ray: Vector): Hit {
  const [x, y, z, dx, dy, dz] = [from[0], from[1], from[2], ray[0], ray[1], ray[2]];
  const toTable = dy < 0 ? -y / dy : Infinity;
  let distance = Math.min(toTable, (WALL_Z - z) / dz);
  let surface = distance === toTable ? TABLE : WALL;

  for (const solid of solids) {
    const nearest = (solid.x - x) * dx + (solid.y - y) * dy + (solid.z - z) * dz;
    const missSquared = (solid.x - x) ** 2 + (solid.y - y) ** 2 + (solid.z - z) ** 2 - nearest ** 2;
    if (missSquared > solid.reach ** 2) continue;
    const halfChord = Math.sqrt(solid.reach ** 2 - missSquared);
    const end = Math.min(distance, nearest + halfChord);
    for (let t = nearest - halfChord; t < end;) {
      const gap = solid.distance(x + t * dx, y + t * dy, z + t * dz);
      t += gap;
      if (gap >= TOUCH) continue;
      distance = t;
      surface = solid;
      break;
    }
  }
  return { surface, distance };
}
