import { writeFileSync } from "node:fs";
import { encodeResult, joinChunks } from "../../../src/formats";

const SIDE = 10_000;

/** A 100 MP map whose neighbouring pixels all differ, so that an overview cannot pass for it. */
export const LARGE = {
  valueAt: (x: number, y: number) => 1000 + x + y + 500 * ((x + 3 * y) % 5),

  async write(path: string) {
    const data = new Uint16Array(SIDE * SIDE);
    for (let y = 0; y < SIDE; y++) for (let x = 0; x < SIDE; x++) data[y * SIDE + x] = LARGE.valueAt(x, y);
    const raster = { width: SIDE, height: SIDE, channels: 1, data };
    writeFileSync(path, joinChunks(await encodeResult(raster, path, { content: "labels" })));
  },
};
