import { plyFile, plyVertices } from "../cloud/ply";
import { cloudOf } from "../cloud/points";
import { cloudSourceOf, hasPoints } from "../cloud/source";
import { isLoading } from "../effects/loading";
import { fetchDetail } from "../pixels/field";
import { gridOver } from "../pixels/grid";
import { changeView } from "../state/actions";
import type { Editor } from "../state/state";
import { deliver, until } from "./deliver";

const MOST_POINTS = 8_000_000;
const BAND_POINTS = 250_000;

/** Exports the points of the 3D view, which it shows first. */
export async function exportPly(editor: Editor): Promise<void> {
  const { store } = editor;
  if (hasPoints(store.state)) changeView(editor, { in3d: true });
  await until(() => !isLoading(store.state) && store.state.progress === undefined);
  const source = cloudSourceOf(store.state);
  if (!source)
    return store.update({
      complaint: "Only a depth or disparity map has points. Show one, and export again.",
    });

  const { values, painting, camera } = source;
  const grid = gridOver(values, MOST_POINTS);
  const rows = Math.ceil(BAND_POINTS / grid.width);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let row = 0; row < grid.height; row += rows) {
    const band = { ...grid, y: row * grid.step, height: Math.min(rows, grid.height - row) };
    await (fetchDetail([values, painting], band) ?? new Promise((resolve) => setTimeout(resolve)));
    parts.push(plyVertices(cloudOf(values, painting, camera, band)));
  }
  await deliver(editor, "ply", plyFile(parts, camera.inMetres));
}
