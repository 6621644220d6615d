import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, sum } from "../../formula/formula";
import type { Raster } from "../../raster";
import { type Cells, cellsOfSide } from "../../solver/cells";
import type { Exposure } from "../../solver/exposure";
import { coarseColours, guideJumps } from "../../solver/guide";
import { blur, LINEAR, resample } from "../../solver/resample";
import { inlier } from "../../solver/robust";
import { AXES, difference, type PerAxis, squaredGradient } from "../../solver/transform";
import type { Job, Tile } from "../task";
import type { RefineSettings } from "./tuning";

/** What the guide shows, in full and on a coarse grid. */
export interface Guidance {
  readonly jumps: PerAxis;
  /** After a stronger blur, so that a vote crosses grain and fine texture. */
  readonly broadJumps: PerAxis;
  readonly cells: Cells;
  readonly colours: readonly Plane[];
  /** For each cell: 1 where the guide shows nothing at all nearby, as where it is burnt out, and else about 0. */
  readonly blankness: Plane;
}

/** In pixels of a picture of the usual size. */
const CELL_SIDE = 8;
/** In cells. An edge this near keeps a place from being blank. */
const SURROUNDINGS = 1.5;
/** A change from cell to cell of a twentieth of an 8-bit level. Even a white wall has more. */
const FAINTEST = 0.0002;
/** In a blank place, a step of the whole range counts as a change of colour this large. */
const OWN_CONTRAST = 3;

export function guidanceOf(
  work: Workspace,
  job: Job,
  tile: Tile,
  size: number,
  settings: RefineSettings,
): Guidance {
  const [guide, exposure] = [tile.inputs.guide as Raster, job.exposures.guide as Exposure];
  const options = { chroma: settings.chroma, lift: true };
  const jumps = guideJumps(work, guide, exposure, { ...options, blur: settings.guideBlur });
  const broadJumps = guideJumps(work, guide, exposure, { ...options, blur: settings.broadBlur });
  const cells = cellsOfSide(Math.max(1, CELL_SIDE * size), tile.region, job.size);
  const colours = coarseColours(work, guide, exposure, options, cells);
  const blankness = work.scope(() => {
    const activity = work.plane(sum(colours.map(squaredGradient)));
    return work.plane(inlier(blur(work, activity, SURROUNDINGS), FAINTEST));
  });
  return { jumps, broadJumps, cells, colours, blankness };
}

export function blankPixels(work: Workspace, { blankness, cells }: Guidance): Plane {
  return resample(work, blankness, cells.spread(LINEAR));
}

/** These jumps of the guide, and the map's own where the guide is blank. Nothing else would hold an edge there. */
export function withOwnEdges(work: Workspace, guidance: Guidance, jumps: PerAxis, map: Plane): PerAxis {
  return work.scope(() => {
    const share = f`${OWN_CONTRAST ** 2} * ${blankPixels(work, guidance)}`;
    const [x, y] = work.planes(
      AXES.map((axis) => f`${jumps[axis]} + ${share} * square(${difference(map, axis)})`),
    );
    return { x, y };
  });
}
