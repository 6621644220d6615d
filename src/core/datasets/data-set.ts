import { compareNaturally, folderOf, isInside } from "../paths";
import { DESCRIPTION_NAME, interpretationBy, readDescription, type Description } from "./description";
import type { Listings } from "./listings";
import type { DataSet, Layout, Match, Scene } from "./scene";

/** A folder on the way down from where the search began. */
export interface Place {
  readonly path: string;
  readonly depth: number;
  /** How many linked folders led here. */
  readonly links: number;
  /** Its own and those above it, the outermost first. */
  readonly descriptions: readonly Description[];
}

/** A data set, or one of the scene folders that form one. */
export interface Part {
  readonly place: Place;
  readonly layout: Pick<Layout, "label" | "interpretation">;
  readonly match: Match;
}

export function dataSetOf(root: string, parts: readonly Part[], listings: Listings): DataSet {
  const descriptions = new Map(parts.map(({ place }) => [place.path, place.descriptions]));

  /** A folder of maps may have an edgewise.json of its own. */
  async function learn(folder: string): Promise<readonly Description[]> {
    const known = descriptions.get(folder);
    if (known || !isInside(root, folder) || folder === root) return known ?? [];
    const above = await learn(folderOf(folder));
    const hasOwn = (await listings.of(folder)).otherFiles.includes(DESCRIPTION_NAME);
    const own = hasOwn ? await readDescription(listings.files, folder) : undefined;
    const all = own ? [...above, own] : above;
    descriptions.set(folder, all);
    return all;
  }

  async function load(): Promise<Scene[]> {
    const scenes: Scene[] = [];
    for (const { match } of parts)
      for (const scene of await match.scenes()) scenes.push(await listings.withResults(scene));
    const maps = scenes.flatMap(({ depths, truth }) => (truth ? [...depths, truth] : depths));
    for (const folder of new Set(maps.map(folderOf))) await learn(folder);
    return scenes.sort((a, b) => compareNaturally(a.name, b.name));
  }

  const [{ layout, place }] = parts;
  let loaded: Promise<Scene[]> | undefined;
  return {
    root,
    layout: layout.label,
    scenes: () => (loaded ??= load()),
    interpretationOf: (path) =>
      interpretationBy(layout.interpretation, descriptions.get(folderOf(path)) ?? place.descriptions, path),
  };
}
