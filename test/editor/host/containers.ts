// The libraries of these formats are files of their own in the package, so only the packaged extension proves them.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeNpyHeader } from "../../../src/formats/numpy/header";
import { makeVariants } from "../../formats/tools";
import type { Editor } from "../harness/editor";
import type { Viewer } from "../viewer/viewer";

const variants = makeVariants("make-containers.py");
const NAMES = ["lzf.h5", "lossy.tif", "rgb-lossless.webp", "ranged.heic"];
const variantOf = (name) => variants.find((variant) => variant.name === name);

/** Of 6 GB, which take no room on the disk but for the first frame. */
export function writeStack(folder) {
  const [path, header] = [
    join(folder, "containers/stack.npy"),
    writeNpyHeader("float32", [5000, 480, 640], ""),
  ];
  writeFileSync(path, Buffer.concat([header, Buffer.from(new Float32Array(480 * 640).fill(2.5).buffer)]));
  truncateSync(path, header.length + 5000 * 480 * 640 * 4);
}

export const CONTAINERS = Object.fromEntries(
  NAMES.map((name) => [`containers/${name}`, variantOf(name).bytes]),
);

export function containerTests(editor: Editor, viewer: Viewer) {
  test.each(NAMES)("%s opens with its values", async (name) => {
    await viewer.open(`containers/${name}`);
    await viewer.hover([30, 25]);
    const { x, y, values } = await viewer.readout();
    const { width, channels, data } = variantOf(name).raster;
    expect(values[0]).toBeCloseTo(data[(y * width + x) * channels], 3);
  });

  test("a portrait is defocused without a question", async () => {
    await viewer.open("containers/ranged.heic");
    await editor.palette("Edgewise: Render Defocus");
    await viewer.solved();
    expect(await viewer.text("caption")).toContain("Result");
  });

  test("a stack of several gigabytes opens on its first frame", async () => {
    await viewer.open("containers/stack.npy");
    await viewer.hover([30, 25]);
    expect((await viewer.readout()).values).toEqual([2.5]);
  });
}
