// Small captures, as files by name.
import { fileOf, plane } from "../cli/support";
import { rowsOf } from "./samples";

export const movedBy = (x, z = 0) => rowsOf([1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, z, 0, 0, 0, 1]);
export const K = "100 0 23.5\n0 100 15.5\n0 0 1\n";
export const millimetres = (valueAt) => fileOf(plane(48, 32, valueAt, Uint16Array), "d.png");
export const grey = (valueAt, zoom = 1) =>
  fileOf(
    plane(48 * zoom, 32 * zoom, (x) => valueAt(x / zoom), Uint8Array),
    "g.png",
  );
export const MILLIMETRES = '{ "version": 1, "encoding": "millimetres" }';

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [folder + name, Buffer.from(content)]));

/** A wall at 1 m ends at column 20 of the depth, and at column 26 of the picture. The far wall is at 3 m. */
export async function unregistered(zoom = 1, folder = "") {
  const files = {
    "depth.png": await millimetres((x) => (x < 20 ? 1000 : 3000)),
    "color.png": await grey((x) => (x < 26 ? 40 : 200), zoom),
    "depth_intrinsics.txt": K,
    "color_intrinsics.txt": `${100 * zoom} ${100 * zoom} ${24 * zoom - 0.5} ${16 * zoom - 0.5}`,
    "depth_to_color.txt": movedBy(0.06),
    "edgewise.json": MILLIMETRES,
  };
  return inFolder(folder, files);
}

/** A camera that steps 0.3 m to the right for each frame, along a wall that is 2 m away. */
export async function walk(folder = "") {
  const files = { "intrinsics.txt": K, "edgewise.json": MILLIMETRES };
  for (const frame of [0, 1, 2])
    Object.assign(files, {
      [`depth/${frame}.png`]: await millimetres(() => 2000),
      [`color/${frame}.png`]: await grey(() => 60 + 60 * frame),
      [`pose/${frame}.txt`]: movedBy(0.3 * frame),
    });
  return inFolder(folder, files);
}
