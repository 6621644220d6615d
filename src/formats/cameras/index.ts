// Reads cameras, extrinsics and trajectories by what a file holds, as few of them have a name to go by.
import type { CameraFile } from "../../model/camera/camera-file";
import { invert } from "../../model/camera/transform";
import { EdgewiseError } from "../../model/errors";
import { nameOf } from "../../model/paths";
import { decodeText } from "../../model/text/decode";
import { npy } from "../numpy/npy";
import { aboutFile } from "../shared/problems";
import { checkedSource, latin1, viewOf } from "../shared/source";
import { readColmapCameras, readColmapImages } from "./colmap";
import { readKeyed } from "./keyed";
import { cameraOfMatrix, type Refuse, rigid } from "./matrices";
import { linesOf, type NamedBytes, treeOf } from "./syntax";
import { readMatrix, readTable } from "./table";

export { readColmapImages, readColmapPoints } from "./colmap";
export { isHypersimTrajectory, readHypersimTrajectory } from "./hypersim";
export type { NamedBytes };

/** A COLMAP model, or either of its two files alone. */
export function readColmapModel(cameras?: NamedBytes, images?: NamedBytes): CameraFile {
  const byId = cameras && readColmapCameras(cameras.bytes, cameras.name);
  const views = (images ? readColmapImages(images.bytes, images.name) : []).map(
    ({ name, pose, cameraId }) => {
      if (byId?.has(cameraId) === false)
        throw new EdgewiseError(`${cameras?.name}: There is no camera ${cameraId}. Export the model again.`);
      return { name, pose, camera: byId?.get(cameraId) };
    },
  );
  const [camera] = byId?.values() ?? [];
  return { format: "COLMAP", camera, views, cameraCount: byId?.size, countsFromCorner: true };
}

/** Which of a COLMAP model's files this is. Other programs write a cameras.txt too. */
export function colmapPartOf({ bytes, name }: NamedBytes): "cameras" | "images" | undefined {
  const binary = /^(cameras|images)\.bin$/i.exec(nameOf(name))?.[1].toLowerCase();
  const head = latin1(bytes.subarray(0, 2048)).replaceAll("\0", "");
  if (binary === "cameras" || /^\W{0,8}\d+[ \t]+[A-Z_]{3,}[ \t]+\d+[ \t]+\d+/m.test(head)) return "cameras";
  return binary || /^images\.txt$/i.test(nameOf(name)) ? "images" : undefined;
}

const SINTEL_BYTES = 4 + 8 * (9 + 12);

async function readBinary({ bytes, name }: NamedBytes): Promise<CameraFile | undefined> {
  const refuse: Refuse = (problem) => {
    throw new EdgewiseError(`${name}: The matrix ${problem}`);
  };
  const head = latin1(bytes.subarray(0, 6));
  if (head.startsWith("PIEH") && bytes.length === SINTEL_BYTES) {
    const numbers = Array.from({ length: 21 }, (_, at) => viewOf(bytes).getFloat64(4 + 8 * at, true));
    const pose = invert(rigid(numbers.slice(9), refuse));
    return { format: "Sintel", camera: { ...cameraOfMatrix(numbers.slice(0, 9), refuse), pose } };
  }
  if (head !== "\x93NUMPY") return undefined;
  const numbers = await aboutFile(name, async () => {
    const [layer] = await npy.open(checkedSource(bytes));
    const { width, height, channels } = layer;
    const isMatrix = channels.length === 1 && [9, 12, 16].includes(width * height);
    return isMatrix && (await layer.read({ x: 0, y: 0, width, height }, [0])).data;
  });
  return numbers ? readMatrix([...numbers], refuse) : refuse("is not 3×3, 3×4 or 4×4.");
}

/** A trajectory of half a million poses fits. */
const MOST_CAMERA_BYTES = 1 << 26;

async function readText({ bytes, name }: NamedBytes): Promise<CameraFile | undefined> {
  if (bytes.length > MOST_CAMERA_BYTES)
    throw new EdgewiseError(`${name}: This is over the limit of 64 MiB for a camera file. Split it.`);
  // What is pasted from a web page may bring its fences and its non-breaking spaces.
  const text = decodeText(bytes, name, { lenient: true })
    .replace(/^```.*/gm, "")
    .replaceAll("\u00a0", " ");
  const tree = await treeOf(text, name);
  return tree ? readKeyed(tree) : (readKeyed(linesOf(text, name)) ?? readTable(text, name));
}

export async function readCameraFile(bytes: Uint8Array, name: string): Promise<CameraFile> {
  const named = { bytes, name };
  const part = colmapPartOf(named);
  const model = part && (part === "cameras" ? readColmapModel(named) : readColmapModel(undefined, named));
  const file = model ?? (await readBinary(named)) ?? (await readText(named));
  if (file && (file.camera ?? file.extrinsics ?? file.lidar ?? file.views?.length)) return file;
  const cause = bytes.length === 0 ? "The file is empty" : "There is no camera matrix or pose";
  throw new EdgewiseError(
    `${name}: ${cause}. Give three rows of three numbers, or fx, fy, cx and cy by name, with a point for decimals.`,
  );
}
