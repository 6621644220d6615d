// Where a map lies in the world of its sequence's poses, be it a frame or a result that was made from one.
import { compose, IDENTITY, invert, type Transform } from "../../model/camera/transform";
import type { CameraScene } from "../cameras";
import { cameraSceneOf, type MapSource, sourceOfMap } from "../map-scene";
import type { Sequence, Sequences } from "../sequences";

export interface PlacedMap {
  /** Of the map's own camera. Where there is none, `problem` says why. */
  readonly pose?: Transform;
  readonly problem?: string;
  readonly source: MapSource;
  readonly sequence: Sequence;
  /** `Cameras.rigOf` gives the camera that the pose is for. */
  readonly scene: CameraScene;
}

/** `held` tells what has been done to the map's pixels in memory. */
export async function placeMap(
  sequences: Sequences,
  path: string,
  held: Partial<MapSource> = {},
): Promise<PlacedMap> {
  const { cameras } = sequences;
  const source = { ...(await sourceOfMap(cameras.files, path)), ...held };
  const sequence = await sequences.of(source.path);
  const frame = await sequence.posed(sequence.indexOf(source.path));
  const scene = cameraSceneOf(source, frame.scene);
  // The poses are those of the capture's own camera, which a result may have left for the guide's.
  const moved = source.wasMoved ? await cameras.extrinsicsOf(scene) : undefined;
  const pose = frame.pose && compose(frame.pose, invert(moved ?? IDENTITY));
  const lack = `${source.path}: No poses were found. Add a pose/ folder or a trajectory, or name one.`;
  return { source, sequence, scene, pose, problem: pose ? undefined : (frame.problem ?? lack) };
}
