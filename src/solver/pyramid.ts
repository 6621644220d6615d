import type { Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { type Grid, regrid } from "./grids";
import { addJumps, CHANNELS_AT_ONCE, channelGroup, type View } from "./guide";
import { blur } from "./resample";
import type { Settings } from "./settings";
import type { PerAxis } from "./transform";

/** What the guide shows on one grid. */
export interface GuideLevel {
  /** Its first three channels, which are enough to tell like colours. */
  readonly colours: readonly Plane[];
  /** The squared colour difference to the pixel before, over all channels. */
  readonly jumps: PerAxis;
}

/** Hue parts objects better than shading does, so it counts double. */
const CHROMA_GAIN = 2;

/** The guide of a tile on each of `grids`, from fine to coarse. Cached: never write to it. */
export function guidePyramid(
  work: Workspace,
  { picture, exposure }: View,
  tile: Grid,
  grids: readonly Grid[],
  { grain, coarseGrain, shadows }: Settings,
): GuideLevel[] {
  const tag = `pyramid ${JSON.stringify([exposure, tile, grids, grain, coarseGrain, shadows])}`;
  const options = { chroma: CHROMA_GAIN, lift: true, shadows };
  const reduce = (plane: Plane) => (grids[0] === tile ? plane : regrid(work, plane, tile, grids[0]));
  const planes = work.cached(picture, tag, () => {
    const levels: GuideLevel[] = [];
    for (let first = 0; first < exposure.channels; first += CHANNELS_AT_ONCE) {
      const groups = [channelGroup(work, picture, exposure, options, first, reduce)];
      for (let i = 1; i < grids.length; i++)
        groups.push(groups[i - 1].map((plane) => regrid(work, plane, grids[i - 1], grids[i])));
      groups.forEach((group, i) => {
        const sigma = grids[i] === tile ? grain : coarseGrain;
        const smooth = (plane: Plane) => (sigma > 0 ? blur(work, plane, sigma) : plane);
        const jumps = work.scope(() => addJumps(work, group.map(smooth), levels[i]?.jumps));
        if (first === 0) levels[i] = { colours: group, jumps };
        else work.release(...group);
      });
    }
    return levels.flatMap(({ jumps, colours }) => [jumps.x, jumps.y, ...colours]);
  });
  const count = planes.length / grids.length;
  return grids.map((_, i) => {
    const [x, y, ...colours] = planes.slice(i * count, (i + 1) * count);
    return { colours, jumps: { x, y } };
  });
}
