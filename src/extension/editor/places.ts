// The camera and pose of each layer that the 3D view draws, by the rule that merges a sequence.
import { EdgewiseError } from "../../model/errors";
import { folderOf } from "../../model/paths";
import type { Size } from "../../model/raster";
import { placeMap } from "../../pipeline/geometry/place";
import { Sequences } from "../../pipeline/sequences";
import type { LayerPlace } from "../../protocol/frames";
import { storage } from "../files/storage";
import { workingFileOf } from "../files/uris";
import { camerasAt } from "../layers/companions";
import { cameraStateOf, followsGuide } from "./camera";
import type { DepthDocument } from "./document";
import type { Frames } from "./frames";

export async function placeLayers(
  document: DepthDocument,
  frames: Frames,
  layers: readonly (Size & { id: string })[],
): Promise<LayerPlace[]> {
  const file = workingFileOf(document.uri);
  const sequences = new Sequences(camerasAt(file));
  // A work that does not move its depth takes the capture to be in the guide's camera.
  const isInGuide =
    followsGuide(document.history.shown) && !document.layers.inUse.some(({ spec }) => spec.move);
  // A message has little room in the panel, and the user knows the data set's folder.
  const home = `${folderOf(folderOf(storage.pathOf(file)))}/`;

  async function place({ id, ...size }: (typeof layers)[number]): Promise<LayerPlace> {
    const { address, move } = frames.source(id).spec;
    const held = move ? { isRegistered: true, wasMoved: true } : isInGuide ? { isRegistered: true } : {};
    try {
      const { scene, pose, problem } = await placeMap(
        sequences,
        storage.pathOf(workingFileOf(address)),
        held,
      );
      return { ...cameraStateOf(await sequences.cameras.rigOf(scene, size), size), pose, problem };
    } catch (error) {
      if (error instanceof EdgewiseError) return { problem: error.message };
      throw error;
    }
  }
  const places: LayerPlace[] = [];
  for (const layer of layers) places.push(await place(layer));
  return places.map((one) => ({ ...one, problem: one.problem?.replaceAll(home, "") }));
}
