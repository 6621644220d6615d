import type { Interpretation } from "../depth/interpretation";
import type { Listing, Listings } from "./listings";

/** The roles that one file of a scene can have. A scene can have many depth maps. */
export const SINGLE_ROLES = [
  "image",
  "right",
  "truth",
  "mask",
  "confidence",
  "scribbles",
  "calibration",
] as const;
export type SingleRole = (typeof SINGLE_ROLES)[number];
export type Role = SingleRole | "depth";

/** One view, with its files by absolute path. */
export interface SceneFiles extends Readonly<Partial<Record<SingleRole, string>>> {
  /** Unique within its data set. */
  readonly name: string;
  /** The versions of its depth or disparity, the likeliest input first. */
  readonly depths: readonly string[];
}

export interface Scene extends SceneFiles {
  /** What tasks have saved beside those versions. */
  readonly results: readonly string[];
}

export interface DataSet {
  readonly root: string;
  /** Such as "TUM RGB-D". */
  readonly layout: string;
  /** Lists folders and no more, on the first call. Rejects if the set's edgewise.json is at fault. */
  scenes(): Promise<readonly Scene[]>;
  /** How to read a depth or truth file of those scenes, as far as the layout and edgewise.json say. */
  interpretationOf(path: string): Interpretation;
}

export interface Match {
  /** The subfolders that belong to it, by name. No other data set is looked for in them. */
  readonly folders?: readonly string[];
  /** The folder is one scene, and forms a data set with the like folders beside it. */
  readonly isOneScene?: boolean;
  /** Given a file, it may leave out the scenes that cannot hold it. */
  scenes(near?: string): Promise<readonly SceneFiles[]> | readonly SceneFiles[];
}

/** A way to arrange scenes in folders. */
export interface Layout {
  readonly label: string;
  readonly interpretation?: Interpretation;
  /** How many folders below the root its files can lie. */
  readonly reach: number;
  /** Judges by the root's own listing. */
  match(root: Listing, listings: Listings): Match | undefined;
}

export function filesOf(scene: SceneFiles): string[] {
  return [...scene.depths, ...SINGLE_ROLES.flatMap((role) => scene[role] ?? [])];
}
