import { expect } from "vitest";
import { encodeResult, joinChunks, readInput } from "../../src/formats";
import { writeNpy } from "../../src/formats/numpy/npy";

export const rasterOf = (data, width = data.length, channels = 1) => ({
  width,
  height: data.length / width / channels,
  channels,
  data,
});

export const npyOf = (raster) => Buffer.concat([...writeNpy({ raster, metadata: {} })]);

export const bytesOf = (...parts) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === "string"
        ? Buffer.from(part, "latin1")
        : new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
    ),
  );

/** The same size and numbers, whatever the arrays' types. */
export function expectSameRaster(actual, expected) {
  const shape = ({ width, height, channels }) => ({ width, height, channels });
  expect(shape(actual)).toEqual(shape(expected));
  const at = expected.data.findIndex((value, i) => !Object.is(value, actual.data[i]));
  expect(at < 0 ? "same" : `sample ${at} is ${actual.data[at]}, not ${expected.data[at]}`).toBe("same");
}

export async function writeAndRead(raster, name, options) {
  const encoded = await encodeResult(raster, name, options);
  const bytes = joinChunks(encoded);
  return { bytes, notices: encoded.notices, ...(await readInput(bytes, name, options.content)) };
}
