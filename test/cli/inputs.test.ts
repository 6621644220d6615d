// The command line's side of each kind of input. test/formats holds the readers to every variant.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bytesOf } from "../formats/support";
import { dataPath, describeWithData } from "../support/data";
import { expectRefusal, fileOf, plane, scratch, stepDepth, stepGuide, STEP_FILES } from "./support";

const row = (Type, ...values) => plane(values.length, 1, (x) => values[x], Type);

async function converted(name, bytes, flags = "") {
  const here = scratch({ [name]: bytes });
  await here.json(["convert", name], `o.npy ${flags}`.trim());
  return [...(await here.stored("o.npy")).data];
}

describe("reading", () => {
  const pfm = bytesOf("Pf\r\n# made by hand\r\n1\r\n2 \r\n-0.003922\n", Float32Array.of(-1.5, 0));

  it("shows a PFM's scale without applying it, and keeps zero and negative values", async () => {
    expect((await scratch({ "a.pfm": pfm }).run("info a.pfm")).stdout).toMatch(/-0.003922 \(not applied\)/);
    expect(await converted("a.pfm", pfm)).toEqual([0, -1.5]);
    expect(await converted("a.pfm", pfm, "--flip --zero missing")).toEqual([-1.5, NaN]);
  });

  it("names the flag that mends a wrong byte order", async () => {
    const { data } = stepDepth();
    const swapped = bytesOf("Pf\n1536 1\n1\n", data);
    expect((await scratch({ "a.pfm": swapped }).run("info a.pfm")).stderr).toMatch(/--swap-bytes/);
    expect(await converted("a.pfm", swapped, "--swap-bytes")).toEqual([...data]);
  });

  it("applies an encoding from the flag or the folder, and none with --raw", async () => {
    const png = await fileOf(row(Uint16Array, 0, 5000, 10_000), "a.png");
    expect(await converted("a.png", png, "--encoding TUM")).toEqual([NaN, 1, 2]);
    expect(await converted("tum_depth.png", png, "--raw")).toEqual([0, 5000, 10_000]);
    const here = scratch({ "a.png": png, "edgewise.json": '{ "version": 1, "encoding": "millimetres" }' });
    expect(await here.json("info a.png")).toMatchObject({
      encoding: "millimetres",
      unit: "m",
      min: 5,
      max: 10,
      missing: 1,
    });
  });

  it("takes equal R, G and B as one plane, under any name and extension", async () => {
    const name = `é 深 "q" <b>.PFM`;
    const png = await fileOf(
      plane(2, 1, (x) => 7 + x, Uint8Array, 3),
      "a.png",
    );
    expect(await scratch({ [name]: png }).json(["info", name])).toMatchObject({
      file: name,
      format: "png",
      channels: 1,
      max: 8,
    });
  });

  it.each([
    ["an empty file", "", /empty/i],
    ["a cut-off file", STEP_FILES["a.pfm"].subarray(0, 99), /cut/],
    ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\n", /git lfs pull/],
    ["a header beyond the limits", "Pf\n60000 60000\n-1\n", /limit/],
  ])("refuses %s", async (_, bytes, message) => {
    const result = await scratch({ "a.pfm": bytes }).run("info a.pfm");
    expectRefusal(result, message);
    expect(result.stderr).toMatch(/^edgewise: a.pfm: /);
  });

  it("keeps an error on one line whatever the name", async () => {
    expectRefusal(await scratch().run(["info", "a\n\x1b[2Jb.pfm"]), /a \[2Jb.pfm: There is no such file/);
  });
});

describe("solving", () => {
  const refine = "refine a.pfm --guide g.png -o o.pfm";

  it("gives the same result for a guide of 8 bits, 16 bits or floats", async () => {
    const guide = stepGuide();
    const here = scratch({
      ...STEP_FILES,
      "g.tif": await fileOf(
        { ...guide, data: Uint16Array.from(guide.data, (value) => value * 257) },
        "g.tif",
      ),
      "g.npy": await fileOf(
        { ...guide, data: Float32Array.from(guide.data, (value) => value / 255) },
        "g.npy",
      ),
    });
    const results = ["png", "tif", "npy"].map(async (type) => {
      await here.json(`refine a.pfm --guide g.${type} -o ${type}.pfm`);
      return (await here.stored(`${type}.pfm`)).data;
    });
    const [first, ...others] = await Promise.all(results);
    for (const other of others)
      expect(Math.max(...other.map((value, i) => Math.abs(value - first[i])))).toBeLessThan(0.01);
  });

  it("scales values in upsampling only if they are known to be disparities", async () => {
    const here = scratch({
      ...STEP_FILES,
      "a.pfm": await fileOf(
        plane(18, 12, () => 3),
        "a.pfm",
      ),
    });
    await Promise.all(
      ["o.pfm", "d.pfm --kind disparity"].map((end) => here.json(`upsample a.pfm --guide g.png -o ${end}`)),
    );
    expect((await here.stored("o.pfm")).data[99]).toBeCloseTo(3);
    expect((await here.stored("d.pfm")).data[99]).toBeCloseTo(8);
  });

  it("resamples a guide of the same shape, and names both sizes for another", async () => {
    const here = scratch({ ...STEP_FILES, "g.png": await fileOf(stepGuide(120, 80), "g.png") });
    expect((await here.json(refine)).notices.join()).toMatch(/120×80/);
    here.write("g.png", await fileOf(stepGuide(32, 48), "g.png"));
    const result = await here.run(refine, "--force");
    expectRefusal(result, /g.png: .*32×48/);
    expect(result.stderr).toContain("48×32");
  });

  it.each([
    [1, 1],
    [1, 7],
  ])("keeps a constant map of %i×%i", async (width, height) => {
    const here = scratch({
      "a.pfm": await fileOf(
        plane(width, height, () => 4),
        "a.pfm",
      ),
      "g.png": await fileOf(stepGuide(width, height), "g.png"),
    });
    await here.json(refine);
    expect([...(await here.stored("o.pfm")).data]).toEqual(Array(height).fill(expect.closeTo(4)));
  });

  it("says so if no pixel is trusted, and names the file if none has a value", async () => {
    const here = scratch({
      ...STEP_FILES,
      "c.pfm": await fileOf(
        plane(48, 32, () => 0),
        "c.pfm",
      ),
    });
    expect((await here.json(refine, "--confidence c.pfm")).notices).toEqual([
      expect.stringMatching(/zero everywhere/),
    ]);
    expect((await here.stored("o.pfm")).data.every((value) => value > 9 && value < 31)).toBe(true);
    here.write(
      "a.pfm",
      await fileOf(
        plane(48, 32, () => NaN),
        "a.pfm",
      ),
    );
    expectRefusal(await here.run(refine, "--force"), /^edgewise: a.pfm: /);
  });

  it("writes nothing if the result does not fit the output", async () => {
    const here = scratch({ ...STEP_FILES, "a.pfm": await fileOf(stepDepth(48, 32, 300), "a.pfm") });
    expectRefusal(await here.run("refine a.pfm --guide g.png -o o.png --encoding kitti"), /o.png: .*300/);
    expect(here.list()).toEqual(["a.pfm", "g.png"]);
  });

  it("says so if a colour-mapped picture is given as depth", async () => {
    const rainbow = plane(
      48,
      32,
      (x, _, channel) => 127 + 127 * Math.sin(x / 9 + 2 * channel),
      Uint8Array,
      3,
    );
    const here = scratch({ ...STEP_FILES, "a.png": await fileOf(rainbow, "a.png") });
    expectRefusal(await here.run("refine a.png --guide g.png -o o.pfm"), /a.png: .*colour/);
  });
});

it("relates a disparity to a depth by the calibration beside it, however that is saved", async () => {
  const here = scratch({
    "disp0GT.pfm": await fileOf(row(Float32Array, 10, 20), "a.pfm"),
    "depth_mm.png": await fileOf(row(Uint16Array, 10_000, 5000), "a.png"),
    "calib.txt": Buffer.from("\uFEFF cam0 = [1000 0 1; 0 1000 0; 0 0 1] \r\nbaseline=100\r\n", "utf16le"),
  });
  expect((await here.json("compare depth_mm.png disp0GT.pfm")).mae).toBeCloseTo(0);
});

describeWithData("real files", () => {
  it.each([
    ["exr/blender_multilayer_half.exr", { planesRead: ["Depth.V"], channels: 1 }],
    ["npz/motorcycle_disp.npz", { width: 741, height: 500 }],
    ["colmap/plant/stereo/depth_maps/frame0001.png.geometric.bin", { kind: "depth", zeroIsMissing: true }],
    ["flow/kitti/flow_gt.png", { content: "flow", channels: 2 }],
    ["pgm/nyu_raw_depth.pgm", { sampleType: "uint16", width: 640 }],
  ])("info describes %s", async (name, expected) => {
    expect(await scratch().json(["info", dataPath("formats", name)])).toMatchObject(expected);
  });

  it("lists the channels when the one asked for is not there", async () => {
    const result = await scratch().run(
      ["info", dataPath("formats/exr/beachball_singlepart.exr")],
      "--channel Q",
    );
    expectRefusal(result, /no channel "Q". Choose from .*--channel/);
  });

  it("keeps an elevation model's place on Earth in the result", async () => {
    const here = scratch({ "dem.tif": readFileSync(dataPath("formats/tiff/olinda_dem.tif")) });
    await here.json("refine dem.tif --guide dem.tif -o o.tif");
    const [before, after] = await Promise.all([here.json("info dem.tif"), here.json("info o.tif")]);
    expect(after.metadata.georeferencing.tiePoints).toHaveLength(6);
    expect(after.metadata.georeferencing).toEqual(before.metadata.georeferencing);
  });
});
