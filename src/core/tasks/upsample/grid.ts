import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import type { Raster, Region, Size } from "../../raster";
import { type Cells, cellsUnder } from "../../solver/cells";
import { blurredJumps } from "../../solver/guide";
import { fillFromBackground, isKnown } from "../../solver/holes";
import type { Nearness } from "../../solver/nearness";
import { LINEAR, type Resampling } from "../../solver/resample";
import type { PerAxis } from "../../solver/transform";
import { userConfidence } from "../trust";

/** The low-resolution map, as a sensor that looks at a grid of pixels. */
export interface Sensor {
  readonly cells: Cells;
  readonly linear: Resampling;
  readonly pixelsPerCell: PerAxis<number>;
  /** Holes are filled from the background. */
  readonly readings: Plane;
  readonly confidence: Plane;
}

export interface LowMap {
  readonly depth: Raster;
  readonly marks?: Raster;
  readonly nearness: Nearness;
  /** In cells: how far a hole looks for a value. */
  readonly reach: number;
}

export function sensorOver(
  work: Workspace,
  region: Region,
  size: Size,
  { depth, marks, nearness, reach }: LowMap,
): Sensor {
  const cells = cellsUnder(region, depth, size);
  const pixelsPerCell = { x: size.width / depth.width, y: size.height / depth.height };
  return work.scope(() => {
    const given = work.plane(nearness.of(work.upload(cells.cut(depth))[0]));
    const confidence = userConfidence(work, { marks: marks && cells.cut(marks) }, isKnown(given));
    work.set(given, f`${confidence} > 0 ? ${given} : ${MISSING}`);
    const readings = fillFromBackground(work, given, { far: -1, reach }, 0);
    return { cells, linear: cells.spread(LINEAR), pixelsPerCell, readings, confidence };
  });
}

export interface Guide {
  readonly colours: readonly Plane[];
  readonly jumps: PerAxis;
}

/** Kept for the next solve under `tag`, which must tell all that `colours` depends on besides the picture. */
export function cachedGuide(
  work: Workspace,
  picture: Raster,
  tag: string,
  blur: number,
  colours: () => readonly Plane[],
): Guide {
  const [x, y, ...kept] = work.cached(picture, `${tag} ${blur}`, () => {
    const planes = colours();
    const jumps = blurredJumps(work, planes, blur);
    return [jumps.x, jumps.y, ...planes];
  });
  return { colours: kept, jumps: { x, y } };
}
