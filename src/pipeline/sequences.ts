// From a map to its place in a sequence: its pose, and the frames on either side.
import { findCompanions, findSequence } from "../datasets/companions";
import type { CameraFiles } from "../datasets/scene";
import type { Frame } from "../datasets/sequence";
import type { View } from "../model/camera/camera-file";
import type { Trajectory } from "../model/camera/trajectory";
import { findFlaw, type Transform } from "../model/camera/transform";
import { EdgewiseError } from "../model/errors";
import { childPath, compareNaturally, folderOf, nameOf, stemOf } from "../model/paths";
import type { Cameras } from "./cameras";
import { sourceOfMap, withGiven } from "./map-scene";

export interface PosedFrame extends Frame {
  /** Of the map's camera, to the world. Absent if the sequence has no poses, or if there is a `problem`. */
  readonly pose?: Transform;
  /** Why this frame has no pose although its sequence has some. It names the file at fault. */
  readonly problem?: string;
}

export interface Neighbourhood {
  readonly frame: PosedFrame;
  /** In order. `offset` is −1 for the frame before, and 1 for the one after. */
  readonly neighbours: readonly (PosedFrame & { readonly offset: number })[];
}

const numberOf = ({ map }: Frame): number => Number(/(\d+)\D*$/.exec(stemOf(map))?.[1]);

function describeGap(files: readonly string[], lack: string): string[] {
  return files
    .slice(0, 1)
    .map(
      (file) => `${file}: ${lack}${files.length > 1 ? `, and neither have ${files.length - 1} more` : ""}.`,
    );
}

/** The frames of one folder of maps, in order. */
export class Sequence {
  private readonly indices: ReadonlyMap<string, number>;
  private readonly hasPoseFiles: boolean;

  constructor(
    readonly frames: readonly Frame[],
    private readonly cameras: Cameras,
  ) {
    this.indices = new Map(frames.map(({ map }, index) => [map, index]));
    this.hasPoseFiles = frames.some(({ scene }) => scene.pose !== undefined);
  }

  /** −1 if the map is none of its frames. */
  indexOf(map: string): number {
    return this.indices.get(map) ?? -1;
  }

  /** Views with no names or times go by their order, or by the frames' numbers if some frames are missing. */
  private viewIn(trajectory: Trajectory, index: number, path: string): View | undefined {
    const { frames } = this;
    const [{ map, scene }, { views }] = [frames[index], trajectory];
    if (trajectory.hasNames) return trajectory.named([scene.image, map]);
    if (trajectory.hasTimes && scene.time !== undefined) return trajectory.at(scene.time);
    if (views.length === frames.length) return views[index];
    if (trajectory.hasTimes) return trajectory.at(numberOf(frames[index]));
    const [first, last] = [numberOf(frames[0]), numberOf(frames[frames.length - 1])];
    if (first === 0 ? last < views.length : last - first + 1 === views.length)
      return views[numberOf(frames[index]) - first];
    throw new EdgewiseError(
      `${path}: There are ${views.length} poses for the ${frames.length} frames in ${folderOf(map)}. Give one for each.`,
    );
  }

  private async poseOf(index: number): Promise<Transform | undefined> {
    const { map, scene } = this.frames[index];
    if (scene.pose === undefined && this.hasPoseFiles)
      throw new EdgewiseError(`${map}: This frame has no pose file, as the others have. Add one.`);
    const path = scene.pose ?? scene.calibration;
    if (path === undefined) return undefined;
    const { trajectory, extrinsics, camera } = await this.cameras.file(path);
    const own = camera?.pose ?? (scene.pose === undefined ? undefined : extrinsics);
    if (scene.pose === undefined && trajectory.views.length === 0) return own;
    const isShared = this.frames[index > 0 ? index - 1 : 1]?.scene.pose === path;
    const pose =
      trajectory.views.length > 0 ? this.viewIn(trajectory, index, path)?.pose : isShared ? undefined : own;
    if (!pose) throw new EdgewiseError(`${path}: There is no pose for ${nameOf(map)}. Add one.`);
    const flaw = findFlaw(pose);
    if (flaw)
      throw new EdgewiseError(`${path}: The pose of ${nameOf(map)} ${flaw}. Mend it, or remove the frame.`);
    return pose;
  }

  /** A sentence for the poses that have no depth, and for the depths that have no picture as the others do. */
  async gaps(): Promise<string[]> {
    const { frames, cameras } = this;
    const bare = frames.filter(({ scene }) => scene.image === undefined).map(({ map }) => map);
    const gaps = bare.length < frames.length ? describeGap(bare, "This frame has no picture") : [];
    const poses = new Set(frames.flatMap(({ scene }) => scene.pose ?? []));
    const [path] = poses;
    if (poses.size > 1) {
      const shapeOf = (file: string): string => file.replace(/\d+/g, "0");
      const all = (await cameras.files.list(folderOf(path))).map(({ name }) =>
        childPath(folderOf(path), name),
      );
      const spare = all
        .filter((file) => !poses.has(file) && shapeOf(file) === shapeOf(path))
        .sort(compareNaturally);
      return [...gaps, ...describeGap(spare, "This pose has no depth frame")];
    }
    const { trajectory } = (poses.size > 0 && (await cameras.file(path).catch(() => undefined))) || {};
    // A trajectory by time has its own rate.
    const spare =
      trajectory && (trajectory.hasNames || !trajectory.hasTimes)
        ? trajectory.views.length - frames.length
        : 0;
    return spare > 0
      ? [...gaps, `${path}: ${spare} of its poses have no depth frame in ${folderOf(frames[0].map)}.`]
      : gaps;
  }

  /** A bad pose does not reject, as a tracker that loses one frame still has the others. */
  async posed(index: number): Promise<PosedFrame> {
    try {
      return { ...this.frames[index], pose: await this.poseOf(index) };
    } catch (error) {
      if (!(error instanceof EdgewiseError)) throw error;
      return { ...this.frames[index], problem: error.message };
    }
  }
}

/** Lists each sequence once, so keep one for a batch. The `given` files go before those of any scene. */
export class Sequences {
  private readonly byFolder = new Map<string, Sequence>();

  constructor(
    readonly cameras: Cameras,
    private readonly given: CameraFiles = {},
  ) {}

  async of(map: string): Promise<Sequence> {
    const known = this.byFolder.get(folderOf(map));
    if (known && known.indexOf(map) >= 0) return known;
    const frames = await findSequence(this.cameras.files, map);
    const sequence = new Sequence(
      frames.map((frame) => ({ ...frame, scene: withGiven(frame.scene, this.given) })),
      this.cameras,
    );
    this.byFolder.set(folderOf(map), sequence);
    return sequence;
  }

  /** The sequence of the frame that any file belongs to, be it a capture, a result or a picture. */
  async around(file: string): Promise<{ sequence: Sequence; index: number }> {
    const { files } = this.cameras;
    const { path } = await sourceOfMap(files, file);
    const { depths, truth } = await findCompanions(files, path);
    const map = depths.includes(path) || path === truth ? path : (depths.at(0) ?? path);
    const sequence = await this.of(map);
    return { sequence, index: sequence.indexOf(map) };
  }

  /** The map's own frame, and up to `count` frames on each side. `cameras.rigOf` gives each one's camera. */
  async neighboursOf(map: string, count: number): Promise<Neighbourhood> {
    const sequence = await this.of(map);
    const index = sequence.indexOf(map);
    const neighbours = [];
    for (
      let other = Math.max(0, index - count);
      other <= Math.min(index + count, sequence.frames.length - 1);
      other++
    )
      if (other !== index) neighbours.push({ ...(await sequence.posed(other)), offset: other - index });
    return { frame: await sequence.posed(index), neighbours };
  }
}
