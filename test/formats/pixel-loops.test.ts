// The loops in WebAssembly, against plain definitions, on lengths that end anywhere in a vector or a block.
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { encodeResult, joinChunks, readStored } from "../../src/formats";
import { packPixels } from "../../src/formats/png/pack";
import { decodePixels } from "../../src/formats/png/pixels";
import { survey } from "../../src/model/depth/missing";
import { quantise } from "../../src/model/depth/quantise";
import { flyingShare, measureEffect } from "../../src/model/effect";
import { BLOCK } from "../../src/model/pixel-loops";
import { sampleFinite } from "../../src/model/statistics";
import { rasterOf } from "./support";

const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 3, numRuns: 200 });
const anyNumber = fc.oneof(fc.double(), fc.float(), fc.constantFrom(0, 1, 2, NaN, Infinity, -Infinity));
const isSame = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));

function randomFrom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

describe("samples", () => {
  test("a survey counts them and finds the two least and the two greatest", () =>
    holds(fc.tuple(fc.array(anyNumber), fc.constantFrom(0, BLOCK - 3)), ([values, lead]) => {
      const data = new Float64Array(lead + values.length).fill(NaN);
      data.set(
        values.map((value) => value + 0),
        lead,
      );
      const finite = values.filter(Number.isFinite).map((value) => value + 0);
      const distinct = [...new Set(finite)].sort((a, b) => a - b);
      expect(survey(data)).toEqual({
        zeros: finite.filter((value) => value === 0).length,
        notFinite: data.length - finite.length,
        min: distinct[0] ?? Infinity,
        aboveMin: distinct[1] ?? Infinity,
        max: distinct.at(-1) ?? -Infinity,
        belowMax: distinct.at(-2) ?? -Infinity,
      });
    }));

  test("a sample is sorted", () =>
    holds(fc.array(anyNumber, { minLength: 1, size: "medium" }), (values) => {
      const data = Float64Array.from(values);
      expect(sampleFinite(rasterOf(data, data.length))).toEqual(data.filter(Number.isFinite).sort());
    }));

  test.each([
    ["int32", [-(2 ** 31), -1.5, 2 ** 31 - 1], [-(2 ** 31), -1, 2 ** 31 - 1]],
    ["uint32", [0.5, 2 ** 31, 2 ** 32 - 1], [1, 2 ** 31, 2 ** 32 - 1]],
  ])("%s codes reach both ends of their type", (type, values, codes) => {
    expect([...quantise(Float64Array.from(values), { type, encoding: "stored" }).codes]).toEqual(codes);
  });
});

describe("the effect", () => {
  const level = fc.constantFrom(NaN, 970, 971, 1000, 1030, 1031, 1051, 2000);
  const maps = fc
    .tuple(fc.integer({ min: 1, max: 11 }), fc.integer({ min: 1, max: 5 }))
    .chain(([width, height]) => {
      const map = fc
        .array(level, { minLength: width * height, maxLength: width * height })
        .map((data) => rasterOf(Float32Array.from(data), width));
      return fc.tuple(map, map);
    });

  test("counts the pixels that its definitions name", () =>
    holds(maps, ([before, after]) => {
      const { width, data } = before;
      const count = (has) => [...data.keys()].filter(has).length;
      const isBetween = (i, step) => {
        const [low, high] = [data[i - step], data[i + step]].sort((a, b) => a - b);
        return data[i] - low > 0.03 * data[i] && high - data[i] > 0.03 * data[i];
      };
      const flying = count((i) => isBetween(i, width) || (i % width && (i + 1) % width && isBetween(i, 1)));
      expect(flyingShare(before)).toBe((100 * flying) / data.length);
      const moved = count((i) => Math.abs(after.data[i] - data[i]) > 0.05 * data[i]);
      const given = count((i) => data[i]);
      expect(measureEffect(before, after)).toMatchObject({
        filled: (100 * count((i) => !data[i] && after.data[i])) / data.length,
        moved: (100 * moved) / Math.max(1, given),
      });
    }));
});

describe("a PNG", () => {
  const random = randomFrom(1);
  let level = 0;
  const KINDS = {
    noise: () => random() * 65536,
    "scattered points": () => (random() < 0.05 ? random() * 65536 : 0),
    flat: () => 77,
    "runs of every length": () => (random() < 0.02 ? (level = random() * 65536) : level),
    // Huffman's own code for these would be longer than deflate allows.
    "ever rarer values": () => Math.log(random()) / Math.log(0.6),
  };

  test.each(Object.keys(KINDS))("of %s is read by zlib and by us, over several blocks", (kind) => {
    for (const [Type, channels, width, height] of [
      [Uint8Array, 1, 1, 1],
      [Uint8Array, 1, 140_001, 1],
      [Uint8Array, 3, 211, 431],
      [Uint16Array, 1, 3, 30_001],
      [Uint16Array, 4, 65_535, 2],
    ]) {
      const data = new Type(width * height * channels).map(KINDS[kind]);
      const packed = packPixels(rasterOf(data, width, channels));
      const layout = { width, height, channels, bits: 8 * Type.BYTES_PER_ELEMENT, interlaced: false };
      expect(isSame(decodePixels(packed, layout).data, data)).toBe(true);
      const byZlib = deflateSync(inflateSync(packed), { strategy: 3 });
      expect(packed.length).toBeLessThan(1.3 * byZlib.length + 200 * (1 + data.byteLength / 2 ** 17));
    }
  });

  test.each([0, 1, 2, 3, 4])("with filter %i is read as pngjs wrote it", async (filterType) => {
    const [width, height] = [199, 201];
    const data = new Uint8Array(4 * width * height).map(KINDS.noise);
    const file = PNG.sync.write({ width, height, data }, { filterType });
    expect(isSame((await readStored(file, "a.png")).raster.data, data)).toBe(true);
  });

  test("is read by pngjs as we wrote it", async () => {
    const data = new Uint8Array(4 * 199 * 201).map(KINDS.noise);
    const file = joinChunks(await encodeResult(rasterOf(data, 199, 4), "a.png", { content: "picture" }));
    expect(PNG.sync.read(Buffer.from(file)).data.equals(data)).toBe(true);
  });

  test("of scattered points takes under four bytes for each", () => {
    const data = new Uint16Array(500 * 200).map(() => (random() < 0.05 ? random() * 65536 : 0));
    expect(packPixels(rasterOf(data, 500)).length).toBeLessThan(4 * data.filter(Boolean).length);
  });

  test("with rows too long to write is refused", async () => {
    const wide = rasterOf(new Uint8Array(2 ** 21), 2 ** 21);
    await expect(encodeResult(wide, "a.png", { content: "picture" })).rejects.toThrow(/over the limit/);
  });
});
