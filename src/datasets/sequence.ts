import { childPath, compareNaturally, extensionOf, folderOf, nameOf, stemOf } from "../model/paths";
import { escaped } from "./patterns";
import { type SceneFiles, SINGLE_ROLES } from "./scene";

/** One map of a sequence, with the scene that it is a version of. */
export interface Frame {
  readonly map: string;
  readonly scene: SceneFiles;
}

/** By time where both have one, and else by name, with "9" before "10". */
export function compareScenes(a: SceneFiles, b: SceneFiles): number {
  const later = (a.time ?? NaN) - (b.time ?? NaN);
  return later && folderOf(a.name) === folderOf(b.name) ? later : compareNaturally(a.name, b.name);
}

/** A sequence is the scenes whose maps lie in one folder. Each gives the version that corresponds to this frame's. */
export function framesLike(frame: Frame, scenes: readonly SceneFiles[]): Frame[] {
  const [folder, extension] = [folderOf(frame.map), extensionOf(frame.map)];
  const versionsIn = ({ depths, truth }: SceneFiles): string[] =>
    (frame.map === frame.scene.truth ? [truth ?? ""] : depths).filter(
      (path) => folderOf(path) === folder && extensionOf(path) === extension,
    );
  const version = versionsIn(frame.scene).indexOf(frame.map);
  if (version < 0) return [frame];
  return scenes.toSorted(compareScenes).flatMap((scene) => {
    const map = versionsIn(scene).at(version);
    return map === undefined ? [] : { map, scene };
  });
}

/** Whether the frames follow each other, as their times, poses or numbered names say. Other maps only share a folder. */
export function areConsecutive(frames: readonly Frame[]): boolean {
  const shapes = new Set(frames.map(({ map }) => nameOf(map).replace(/\d+/g, "0")));
  const isPlaced = frames.some(({ scene }) => scene.time !== undefined || scene.pose !== undefined);
  return frames.length > 1 && (isPlaced || shapes.size <= frames.length / 2);
}

const BETWEEN_WORDS = String.raw`(?!(?<=\d)\d|(?<=\p{L})\p{L})`;

/** The name with one stem in the place of another, which must stand as a whole word: "1" is not in "10.png". */
function renamed(path: string, from: string, to: string): string | undefined {
  const [name, stem] = [nameOf(path), stemOf(from)];
  const at = name.search(new RegExp(BETWEEN_WORDS + escaped(stem) + BETWEEN_WORDS, "u"));
  if (at < 0) return undefined;
  return childPath(folderOf(path), name.slice(0, at) + stemOf(to) + name.slice(at + stem.length));
}

/**
 * What a file of one frame is in another: the file with the same role, or else the one that is named after that frame
 * in the same way, as a result is. It may not exist. Absent if the file has nothing to do with its frame.
 */
export function counterpartOf(path: string, from: Frame, to: Frame): string | undefined {
  if (path === from.map) return to.map;
  const role = SINGLE_ROLES.find((one) => from.scene[one] === path);
  const [before, after] = [from.scene.image, to.scene.image];
  return (
    (role && to.scene[role]) ??
    renamed(path, from.map, to.map) ??
    renamed(path, from.scene.depths[0] ?? from.map, to.scene.depths[0] ?? to.map) ??
    (before && after && renamed(path, before, after)) ??
    to.scene.depths[from.scene.depths.indexOf(path)]
  );
}
