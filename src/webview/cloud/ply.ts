import type { Cloud } from "./points";

const POINT_BYTES = 15;

/** The points of a cloud as the body of a binary PLY file. */
export function plyVertices({ positions, colours }: Cloud): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(POINT_BYTES * colours.length);
  const view = new DataView(bytes.buffer);
  for (let point = 0, at = 0; point < colours.length; point++, at += POINT_BYTES) {
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, positions[3 * point + axis], true);
      bytes[at + 12 + axis] = colours[point] >> (8 * axis);
    }
  }
  return bytes;
}

export function plyFile(parts: readonly Uint8Array<ArrayBuffer>[], inMetres: boolean): Blob {
  const header = [
    "ply",
    "format binary_little_endian 1.0",
    `comment x right, y down, z forward, ${inMetres ? "in metres" : "of arbitrary scale"}`,
    `element vertex ${parts.reduce((sum, { length }) => sum + length, 0) / POINT_BYTES}`,
    ...["x", "y", "z"].map((axis) => `property float ${axis}`),
    ...["red", "green", "blue"].map((channel) => `property uchar ${channel}`),
    "end_header\n",
  ];
  return new Blob([header.join("\n"), ...parts]);
}
