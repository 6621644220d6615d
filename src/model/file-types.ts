// The one list of file endings. The formats, the data-set layouts, the editors and the menus go by it.
import type { FormatName } from "./depth/stored";

interface FileType {
  readonly ending: string;
  readonly format: FormatName;
  /** What such a file is offered as in a menu. */
  readonly holds: readonly ("depth" | "flow" | "picture")[];
  /** What it is in a data set, where the ending alone tells. */
  readonly role?: "image" | "depth";
  /** In a data set such a file is a list, a pose, a camera or a network's weights, so no layout takes it. */
  readonly outsideDataSets?: boolean;
  /** No other program's editor is expected for it, so Edgewise opens it by default. */
  readonly opensByDefault?: boolean;
}

const OWN = { role: "depth", opensByDefault: true } as const;

/** Those with no role go from the most to the least likely to be a picture. */
export const FILE_TYPES: readonly FileType[] = [
  { ending: ".pfm", format: "pfm", holds: ["depth"], ...OWN },
  { ending: ".dpt", format: "dpt", holds: ["depth"], ...OWN },
  { ending: ".geometric.bin", format: "colmap", holds: ["depth"], ...OWN },
  { ending: ".photometric.bin", format: "colmap", holds: ["depth"], ...OWN },
  { ending: ".flo", format: "flo", holds: ["flow"], ...OWN },
  { ending: ".npy", format: "npy", holds: ["depth", "flow", "picture"], role: "depth" },
  { ending: ".npz", format: "npz", holds: ["depth", "flow"], role: "depth" },
  { ending: ".h5", format: "hdf5", holds: ["depth", "flow", "picture"], role: "depth" },
  { ending: ".hdf5", format: "hdf5", holds: ["depth", "flow", "picture"], role: "depth" },
  { ending: ".mat", format: "matlab", holds: ["depth", "flow", "picture"], role: "depth" },
  { ending: ".pt", format: "torch", holds: ["depth", "flow", "picture"], role: "depth" },
  { ending: ".pth", format: "torch", holds: ["depth"], outsideDataSets: true },
  { ending: ".raw", format: "raw", holds: ["depth"], role: "depth" },
  { ending: ".lerc", format: "lerc", holds: ["depth"], ...OWN },
  { ending: ".asc", format: "text", holds: ["depth"], outsideDataSets: true },
  { ending: ".csv", format: "text", holds: ["depth"], outsideDataSets: true },
  { ending: ".tsv", format: "text", holds: ["depth"], outsideDataSets: true },
  { ending: ".txt", format: "text", holds: ["depth"], outsideDataSets: true },
  { ending: ".png", format: "png", holds: ["depth", "flow", "picture"] },
  { ending: ".pnm", format: "pnm", holds: ["depth", "picture"] },
  { ending: ".tif", format: "tiff", holds: ["depth", "picture"] },
  { ending: ".tiff", format: "tiff", holds: ["depth", "picture"] },
  { ending: ".pgm", format: "pnm", holds: ["depth", "picture"] },
  { ending: ".exr", format: "exr", holds: ["depth", "flow", "picture"] },
  { ending: ".ppm", format: "pnm", holds: ["picture"], role: "image" },
  { ending: ".jpg", format: "jpeg", holds: ["picture"], role: "image" },
  { ending: ".jpeg", format: "jpeg", holds: ["picture"], role: "image" },
  { ending: ".bmp", format: "bmp", holds: ["picture"], role: "image" },
  { ending: ".webp", format: "webp", holds: ["picture"], role: "image" },
  { ending: ".heic", format: "heic", holds: ["depth", "picture"], role: "image" },
  { ending: ".heif", format: "heic", holds: ["depth", "picture"], role: "image" },
];

export const RECIPE_ENDING = ".edgewise.json";

export function fileTypeOf(path: string): FileType | undefined {
  // A result's suffix goes before the last dot, and so into an ending of two parts.
  const name = path.toLowerCase().replace(/(\.(?:geo|photo)metric)\.[^/]+(?=\.bin$)/, "$1");
  return FILE_TYPES.find(({ ending }) => name.endsWith(ending));
}

export function isScanName(path: string): boolean {
  return /\.(ply|pcd|bin)$/i.test(path) && !fileTypeOf(path);
}

/** The last parts of a format's endings, which are what picks the format of an output. */
export function extensionsOf(format: FormatName): string[] {
  const endings = FILE_TYPES.filter((type) => type.format === format).map(({ ending }) => ending);
  return [...new Set(endings.map((ending) => ending.slice(ending.lastIndexOf("."))))];
}
