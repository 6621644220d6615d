// Hypersim keeps a trajectory in three files: the positions, the orientations, and the scene's unit.
import type { CameraFile } from "../../model/camera/camera-file";
import { fromOpenGl, transformOf } from "../../model/camera/transform";
import { EdgewiseError } from "../../model/errors";
import { nameOf } from "../../model/paths";
import { readNumbers } from "../hdf5/hdf5";
import { aboutFile } from "../shared/problems";
import { checkedSource, latin1 } from "../shared/source";
import type { NamedBytes } from "./syntax";

export const isHypersimTrajectory = (path: string): boolean =>
  nameOf(path) === "camera_keyframe_positions.hdf5";

/** `read` takes a path from the folder of the `positions`. */
export async function readHypersimTrajectory(
  positions: NamedBytes,
  read: (way: string) => Promise<NamedBytes>,
): Promise<CameraFile> {
  const [orientations, scene] = [
    await read("camera_keyframe_orientations.hdf5"),
    await read("../metadata_scene.csv"),
  ];
  const numbersIn = ({ bytes, name }: NamedBytes) => aboutFile(name, () => readNumbers(checkedSource(bytes)));
  const [places, turns] = [await numbersIn(positions), await numbersIn(orientations)];
  const metres = Number(/^meters_per_asset_unit,(\S+)/m.exec(latin1(scene.bytes))?.[1]);
  if (!(metres > 0))
    throw new EdgewiseError(`${scene.name}: There is no meters_per_asset_unit. Download it again.`);
  if (places.length % 3 !== 0 || turns.length !== 3 * places.length)
    throw new EdgewiseError(
      `${orientations.name}: There is not one orientation for each position. Download both again.`,
    );
  const views = Array.from({ length: places.length / 3 }, (_, frame) => {
    const place = places.slice(3 * frame, 3 * frame + 3).map((value) => value * metres);
    const pose = fromOpenGl(transformOf(turns.slice(9 * frame, 9 * frame + 9), place));
    // Some frames were withdrawn from the data set, so a pose goes by its frame's number and not by its order.
    return { name: `frame.${String(frame).padStart(4, "0")}.depth_meters.hdf5`, pose };
  });
  return { format: "Hypersim", views };
}
