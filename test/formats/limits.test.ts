import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { LATE_LIBRARIES } from "../../scripts/bundles.mjs";
import { encodeResult, joinChunks, openPicture } from "../../src/formats";
import { writeNpyHeader } from "../../src/formats/numpy/header";
import { PNG_SIGNATURE, writeChunk } from "../../src/formats/png/chunks";
import { writeTiff } from "../../src/formats/tiff/write";
import { bytesOf, npyOf, rasterOf } from "./support";
import { inScratchFolder } from "./tools";

/** Less than any of the claims below would take. */
const CAP = { megabytes: 200, cpuSeconds: 5 };
const ZEROS = Buffer.alloc(1 << 28);
const BOMB = deflateSync(ZEROS, { level: 1 });

const bigEndian = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

const png = (side, data) =>
  bytesOf(
    PNG_SIGNATURE,
    writeChunk("IHDR", bytesOf(bigEndian(side, side), "\x10\0\0\0\0")),
    writeChunk("IDAT", data),
    writeChunk("IEND", new Uint8Array(0)),
  );

function tiff(side, data) {
  const tags = [
    [256, side],
    [257, side],
    [258, 32],
    [259, 8],
    [273, 86],
    [279, data.length],
  ];
  const entries = tags.map(([tag, value]) => bytesOf(Uint16Array.of(tag, 4), Uint32Array.of(1, value)));
  return bytesOf("II*\0\x08\0\0\0\x06\0", ...entries, "\0\0\0\0", data);
}

async function patched(name, after, skip, replacement) {
  const picture = rasterOf(new Uint8Array(64), 8);
  const bytes = Buffer.from(joinChunks(await encodeResult(picture, name, { content: "picture" })));
  bytes.set(bytesOf(replacement), bytes.indexOf(after, 0, "latin1") + after.length + skip);
  return bytes;
}

async function claims(side) {
  const [wide, narrow] = [Int32Array.of(side, side), Uint16Array.of(side, side)];
  const npy = writeNpyHeader("float32", [side, side], "");
  return {
    pfm: bytesOf(`Pf\n${side} ${side}\n-1\n0000`),
    pgm: bytesOf(`P2\n${side} ${side}\n255\n1 2 3 `),
    bin: bytesOf(`${side}&${side}&1&0000`),
    flo: bytesOf("PIEH", wide, "0000"),
    bmp: bytesOf("BM", Int32Array.of(0, 0, 54, 40), wide, Uint16Array.of(1, 24), new Uint8Array(40)),
    npy,
    npz: zipSync({ "a.npy": npy }),
    png: png(side, deflateSync(new Uint8Array(99))),
    tif: tiff(side, deflateSync(new Uint8Array(99))),
    exr: await patched(
      "a.exr",
      "dataWindow\0box2i\0",
      12,
      wide.map((length) => length - 1),
    ),
    jpg: await patched("a.jpg", "\xff\xc0", 3, Buffer.from(narrow.buffer).swap16()),
  };
}

async function bombs() {
  const exr = await patched("a.exr", "", 0, "v");
  const chunkStart = Number(exr.readBigUInt64LE(exr.indexOf("screenWindowWidth") + 33));
  const npz = Buffer.from(
    zipSync({ "a.npy": [bytesOf(npyOf(rasterOf(new Uint8Array(2000))), ZEROS), { level: 1 }] }),
  );
  npz.writeUInt32LE(2128, npz.lastIndexOf("PK\x01\x02") + 24);
  return {
    png: png(8, BOMB),
    tif: tiff(8, BOMB),
    exr: bytesOf(exr.subarray(0, chunkStart), Int32Array.of(0, BOMB.length), BOMB),
    npz,
  };
}

const READER = `import { readFileSync } from "node:fs";
import { readAny } from "./src/formats";
(async () => {
  for (const name of process.argv.slice(2)) console.log(await readAny(readFileSync(name), name).then(() => "read", (error) => error.message));
})();`;

// The data limit counts every private writable mapping, touched or not, but only on Linux.
test.skipIf(process.platform !== "linux")(
  "false claims are refused under a cap on memory and time",
  async () => {
    const cases = [
      ["huge", await claims(60000), /over the limit/],
      ["large", await claims(16000), /cut off/],
      ["bomb", await bombs(), /expands past/],
    ].flatMap(([kind, files, cause]) =>
      Object.entries(files).map(([extension, bytes]) => ({ name: `${kind}.${extension}`, bytes, cause })),
    );
    const { stdout, stderr } = inScratchFolder((cwd) => {
      const stdin = { contents: READER, resolveDir: process.cwd() };
      buildSync({
        stdin,
        bundle: true,
        platform: "node",
        external: Object.keys(LATE_LIBRARIES),
        outfile: join(cwd, "read.cjs"),
      });
      for (const { name, bytes } of cases) writeFileSync(join(cwd, name), bytes);
      const capped = `ulimit -d ${CAP.megabytes * 1024} && ulimit -t ${CAP.cpuSeconds} && exec "$@"`;
      const command = [process.execPath, "read.cjs", ...cases.map(({ name }) => name)];
      return spawnSync("sh", ["-c", capped, "sh", ...command], { cwd, encoding: "utf8" });
    });
    expect(stderr).toBe("");
    expect(stdout.trim().split("\n")).toEqual(cases.map(({ cause }) => expect.stringMatching(cause)));
  },
);

test.each(["npy", "tif"])(
  "a region of a 100 MP %s guide of 16 bands costs only its own bytes",
  async (extension) => {
    const [side, channels] = [10_000, 16];
    const data = {
      byteLength: side * side * channels,
      BYTES_PER_ELEMENT: 1,
      [Symbol.toStringTag]: "Uint8Array",
    };
    const [header] =
      extension === "npy"
        ? [writeNpyHeader("uint8", [side, side, channels], "")]
        : writeTiff({ raster: { width: side, height: side, channels, data }, metadata: {} });
    let bytesRead = 0;
    const source = {
      size: header.length + data.byteLength,
      async read(offset, length) {
        bytesRead += length;
        return Uint8Array.from(
          { length },
          (_, i) => header[offset + i] ?? (offset + i - header.length) % 251,
        );
      },
    };
    const { raster } = await openPicture(source, "guide");
    const tile = await raster.read({ x: 7000, y: 9000, width: 100, height: 50 });
    expect(tile.data.at(-1)).toBe(((9049 * side + 7099) * channels + 15) % 251);
    expect(bytesRead).toBeLessThan(3 * tile.data.length);
  },
);
