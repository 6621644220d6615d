import type { Interpretation } from "../model/depth/interpretation";
import type { FileSystem } from "../model/files";
import { childPath, folderOf, foldersUpFrom, nameOf, stemOf } from "../model/paths";
import { calibrationAbove, cameraFilesIn } from "./camera-files";
import { descriptionsAbove, interpretationBy } from "./description";
import type { Layout } from "./layouts/layout";
import { LAYOUTS } from "./layouts/list";
import { scenesByStem } from "./layouts/shared-stems";
import { Listings } from "./listings";
import { readName, sourceStemOf } from "./names";
import { scenesByPatterns } from "./patterns";
import { filesOf, type Scene, type SceneFiles } from "./scene";
import { type Frame, framesLike } from "./sequence";

/** The scenes of the nearest of these layouts that holds a file. Unless `whole`, it may leave others out. */
async function locate(
  listings: Listings,
  path: string,
  layouts: readonly Layout[],
  whole = false,
): Promise<{ layout: Layout; scenes: readonly SceneFiles[] } | undefined> {
  const roots = foldersUpFrom(folderOf(path));
  for (const layout of layouts) {
    for (const root of roots.slice(0, layout.reach + 1)) {
      const match = layout.match(await listings.of(root), listings);
      const scenes = await match?.scenes(path);
      if (match && scenes && holderOf(scenes, path))
        return { layout, scenes: whole ? await match.scenes() : scenes };
    }
  }
  return undefined;
}

function holderOf(scenes: readonly SceneFiles[], path: string): SceneFiles | undefined {
  return scenes.find((scene) => filesOf(scene).includes(path));
}

/** A result belongs to the scene of the file that it was made from. */
async function sourceOf(listings: Listings, path: string): Promise<string> {
  const stem = sourceStemOf(nameOf(path));
  if (stem === undefined) return path;
  const { rasters } = await listings.of(folderOf(path));
  const candidates = rasters.filter((name) => stemOf(name) === stem);
  const source = candidates.find((name) => path.endsWith(name.slice(stem.length))) ?? candidates.at(0);
  return source ? childPath(folderOf(path), source) : path;
}

/** Scenes of which one holds the file. If `whole`, they are all those of its data set. */
async function scenesAround(listings: Listings, path: string, whole = false): Promise<readonly SceneFiles[]> {
  for (const { folder, scenes: patterns } of (
    await descriptionsAbove(listings.files, folderOf(path))
  ).reverse()) {
    const scenes = patterns && (await scenesByPatterns(listings, folder, patterns, whole ? undefined : path));
    if (scenes && holderOf(scenes, path)) return scenes;
  }
  const located = await locate(listings, path, LAYOUTS, whole);
  if (located) return located.scenes;
  const listing = await listings.of(folderOf(path));
  // The cameras of a folder such as "depth" lie beside it.
  const above = readName(nameOf(listing.path)).role && (await listings.of(folderOf(listing.path)));
  const { calibration = above && (await calibrationAbove(listings, above, path)), ...others } =
    cameraFilesIn(listing);
  const scenes = scenesByStem(listing).map((scene) => ({
    ...scene,
    calibration: scene.calibration ?? calibration,
  }));
  return holderOf(scenes, path) ? scenes : [{ name: stemOf(path), depths: [], calibration, ...others }];
}

/** The scene around one file, be it a map, a result or a picture. Roles that nothing fills are absent. */
export async function findCompanions(files: FileSystem, path: string): Promise<Scene> {
  const listings = new Listings(files);
  const source = await sourceOf(listings, path);
  const scenes = await scenesAround(listings, source);
  return listings.withResults(holderOf(scenes, source) ?? scenes[0]);
}

/** The frames of the sequence that a map belongs to, in order. A map that is in none is its only frame. */
export async function findSequence(files: FileSystem, map: string): Promise<Frame[]> {
  const scenes = await scenesAround(new Listings(files), map, true);
  const own = holderOf(scenes, map);
  return own ? framesLike({ scene: own, map }, scenes) : [{ scene: scenes[0], map }];
}

/** As `findInterpretation`, for any map in the folder of this one. */
export async function interpreterBeside(
  files: FileSystem,
  path: string,
): Promise<(map: string) => Interpretation> {
  const descriptions = await descriptionsAbove(files, folderOf(path));
  if (descriptions.some(({ scenes }) => scenes))
    return (map) => interpretationBy(undefined, descriptions, map);
  const listings = new Listings(files);
  const telling = LAYOUTS.filter(({ interpretation }) => interpretation);
  const located = await locate(listings, await sourceOf(listings, path), telling);
  return (map) => interpretationBy(located?.layout.interpretation, descriptions, map);
}

/** How to read a map, as far as the layout around it and any edgewise.json above it say. */
export async function findInterpretation(files: FileSystem, path: string): Promise<Interpretation> {
  return (await interpreterBeside(files, path))(path);
}
