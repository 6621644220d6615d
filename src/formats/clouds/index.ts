import { EdgewiseError } from "../../model/errors";
import { isLfsPointer, LFS_PROBLEM } from "../../model/text/decode";
import { aboutFile } from "../shared/problems";
import { latin1 } from "../shared/source";
import { readPcd } from "./pcd";
import { readPly } from "./ply";
import { binaryPoints } from "./records";

/** No lidar reaches this many metres. Other data that is read as floats soon passes it. */
const FARTHEST = 1e5;

/** KITTI has four floats for each point, and nuScenes, whose names end in .pcd.bin, has five. */
function readBare(bytes: Uint8Array, name: string): Float64Array {
  const names = ["x", "y", "z", "reflectance", ...(/\.pcd\.bin$/i.test(name) ? ["ring"] : [])];
  const fields = names.map((field) => ({ name: field, type: "F4", count: 1 }));
  const points = bytes.length / (4 * names.length);
  const positions = Number.isInteger(points) && points > 0 && binaryPoints(bytes, fields, points);
  if (positions && !positions.some((value) => Math.abs(value) > FARTHEST)) return positions;
  throw new EdgewiseError(
    `This is no PLY, no PCD, and no whole scan of ${names.join(", ")} as 32-bit floats. Copy or export it again.`,
  );
}

/** x, y and z of each point of a lidar scan or a cloud. */
export function readScan(bytes: Uint8Array, name: string): Promise<Float64Array> {
  return aboutFile(name, () => {
    if (isLfsPointer(bytes)) throw new EdgewiseError(LFS_PROBLEM);
    const head = latin1(bytes.subarray(0, 1024));
    if (/^ply\s/.test(head)) return readPly(bytes);
    return /^FIELDS /m.test(head) ? readPcd(bytes) : readBare(bytes, name);
  });
}
