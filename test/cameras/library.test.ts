import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  cloud,
  convert,
  read,
  readCalibration,
  refine,
  register,
  toCloud,
  upsample,
  write,
  writeCloud,
} from "../../src/library";
import { projector } from "../../src/model/camera/camera";
import { plane, scratch } from "../cli/support";
import { seededRandom } from "../fuzz/mutate";
import { dataPath, describeWithData } from "../support/data";
import { COLMAP_POINT_FILES, packed, rowsOf } from "./samples";
import { grey, K, MILLIMETRES, millimetres, movedBy, unregistered } from "./scenes";

const python = (script, ...words) =>
  JSON.parse(execFileSync("/usr/bin/python3", ["-c", script, ...words], { encoding: "utf8" }));

const edgeOf = ({ data, width, height }) =>
  data.subarray((height / 2) * width).findIndex((z, x) => x > width / 6 && z > 2);

describe("a task on a scene with two cameras", () => {
  const inputsIn = (here) => ({ depth: here.path("depth.png"), guide: here.path("color.png") });

  it("registers first, unless it is told not to", async () => {
    const here = scratch(await unregistered());
    const result = await refine(inputsIn(here), { engine: "cpu" });
    expect([edgeOf(result), result.notices[0]]).toEqual([26, expect.stringMatching(/was registered/)]);
    expect(edgeOf(await refine(inputsIn(here), { engine: "cpu", register: false }))).toBe(20);
  });

  it("upsamples from the depth's own resolution", async () => {
    const result = await upsample(inputsIn(scratch(await unregistered(3))), { engine: "cpu" });
    expect([result.width, edgeOf(result), result.notices[0]]).toEqual([
      144,
      78,
      expect.stringMatching(/at 48×32/),
    ]);
  });

  it("does not register what was registered before", async () => {
    const here = scratch(await unregistered());
    const { depth, guide } = inputsIn(here);
    await write(here.path("out.npy"), await register(depth, { guide }));
    expect(edgeOf(await refine({ depth: here.path("out.npy"), guide }, { engine: "cpu" }))).toBe(26);
  });

  it("registers in a batch, whose recipe repeats it and whose ledger sees new extrinsics", async () => {
    const here = scratch(await unregistered(1, "in/"));
    const edge = async () => edgeOf(await read(here.path("out/depth.png")));
    await here.json("batch in --task refine --engine cpu -o out");
    const first = here.read("out/depth.png");
    await here.json("run out/depth.png.edgewise.json --engine cpu --force");
    expect([await edge(), here.read("out/depth.png")]).toEqual([26, first]);
    here.write("in/depth_to_color.txt", movedBy(-0.05));
    await here.json("batch in --task refine --engine cpu -o out");
    expect(await edge()).toBeLessThan(20);
  });

  it("names extrinsics that are singular", async () => {
    const here = scratch({ ...(await unregistered()), "depth_to_color.txt": rowsOf(Array(16).fill(0)) });
    await expect(refine(inputsIn(here))).rejects.toThrow(/depth_to_color.txt: The matrix is singular/);
  });
});

it("takes ScanNet's pictures, which are not quite the shape of its depth", async () => {
  const depth = { ...plane(640, 480, () => 2), kind: "depth" };
  const { width } = await refine(
    { depth, guide: plane(1296, 968, () => 9, Uint8Array) },
    { engine: "cpu", preset: "fast" },
  );
  expect(width).toBe(640);
});

it("converts and registers arrays with cameras in memory", async () => {
  const calibration = { fx: 100, fy: 100, cx: 23.5, cy: 15.5, baseline: 200 };
  const depth = await convert(
    plane(48, 32, () => 10),
    { to: "depth", calibration },
  );
  expect([depth.data[0], depth.unit]).toEqual([2, "m"]);
  const extrinsics = movedBy(0, 1).trim().split(/\s+/).map(Number);
  const options = { guide: depth, calibration, guideCalibration: calibration, extrinsics };
  expect((await register(depth, options)).data[16 * 48 + 24]).toBeCloseTo(3);
  await expect(register(depth, { ...options, extrinsics: extrinsics.with(3, 60) })).rejects.toThrow(
    /None of it falls inside/,
  );
});

it("takes a scan through KITTI's two files, and refuses one with no transform", async () => {
  const here = scratch({
    "scan.bin": packed(["FloatLE", 2, -0.1, 0, 0]),
    "g.png": await grey(() => 9),
    "day/calib_cam_to_cam.txt": "P_rect_02: 100 0 24 10 0 100 16 0 0 0 1 0",
  });
  const project = () =>
    register(here.path("scan.bin"), {
      guide: here.path("g.png"),
      calibration: here.path("day/calib_cam_to_cam.txt"),
    });
  await expect(project()).rejects.toThrow(/cam_to_cam.txt: There is no transform from the lidar/);
  here.write("day/calib_velo_to_cam.txt", "calib_time: noon\nR: 0 -1 0 0 0 -1 1 0 0\nT: 0 0 0");
  expect((await project()).data.indexOf(2)).toBe(16 * 48 + 24 + 5 + 5);
});

const BINARY_MODEL = {
  "cameras.bin": packed(
    ["BigUInt64LE", 1],
    ["UInt32LE", 1, 0],
    ["BigUInt64LE", 48, 32],
    ["DoubleLE", 100, 24.5, 16.5],
  ),
  "images.bin": packed(
    ["BigUInt64LE", 1],
    ["UInt32LE", 1],
    ["DoubleLE", 1, 0, 0, 0, 0, 0, 0],
    ["UInt32LE", 1],
    "a.png\0",
    ["BigUInt64LE", 0],
  ),
};

it.each(COLMAP_POINT_FILES)(
  "gives the points of %s that were matched in one picture",
  async (name, points) => {
    const text = {
      "cameras.txt": "1 SIMPLE_PINHOLE 48 32 100 24.5 16.5",
      "images.txt": "1 1 0 0 0 0 0 0 1 a.png\n",
    };
    const here = scratch({
      ...(name.endsWith(".txt") ? text : BINARY_MODEL),
      [name]: points,
      "a.png": await grey(() => 9),
    });
    const { data } = await register(here.folder, { guide: here.path("a.png") });
    expect([...data.entries()].filter(([, z]) => z > 0)).toEqual([
      [16 * 48 + 24, 2],
      [26 * 48 + 34, 4],
    ]);
  },
);

describe("a sequence", () => {
  /** The camera steps back from a wall that is at z = 2. */
  async function sequence() {
    const files = { "intrinsics.txt": K, "edgewise.json": MILLIMETRES };
    for (const frame of [0, 1, 2]) {
      files[`depth/${frame}.png`] = await millimetres(() => 2000 + 500 * frame);
      files[`color/${frame}.png`] = await grey(() => 77);
      files[`pose/${frame}.txt`] = movedBy(frame / 10, -frame / 2);
    }
    return Object.fromEntries(Object.entries(files).map(([name, content]) => [`in/${name}`, content]));
  }
  const offWall = ({ positions }) =>
    Math.max(...positions.filter((_, at) => at % 3 === 2).map((z) => Math.abs(z - 2)));

  it("gives a cloud in the world of its poses, and leaves out a frame with a bad one", async () => {
    const here = scratch(await sequence());
    const whole = await cloud(here.path("in"), { voxel: 0.3 });
    expect([whole.frames, offWall(whole), [...new Set(whole.colours)], whole.notices]).toEqual([
      3,
      expect.closeTo(0, 5),
      [77],
      [],
    ]);
    here.write("in/pose/1.txt", rowsOf(Array(16).fill(0)));
    expect((await cloud(here.path("in"))).notices.join(" ")).toMatch(
      /1 of the 3 frames .*pose\/1.txt: .* singular/,
    );
  });

  it("names the files of a frame that lacks its depth or its picture", async () => {
    const here = scratch({ ...(await sequence()), "in/pose/3.txt": movedBy(0) });
    rmSync(here.path("in/color/1.png"));
    expect((await cloud(here.path("in"))).notices).toEqual([
      expect.stringMatching(/depth\/1.png: This frame has no picture/),
      expect.stringMatching(/pose\/3.txt: This pose has no depth frame/),
    ]);
  });

  it("gives a cloud from a batch's results, which have their inputs' cameras, poses and unit", async () => {
    const here = scratch({ ...(await sequence()), "in/edgewise.json": '{ "version": 1 }' });
    here.write("in/depth/0.png", await millimetres((x, y) => 2000 + ((x + y) % 2)));
    await here.json("batch in --task refine --engine cpu --format npy -o out");
    const merged = await cloud(here.path("out"), { voxel: 0.3 });
    expect([merged.frames, offWall(merged)]).toEqual([3, expect.closeTo(0, 2)]);
  });

  const wallAt = (row, back = 0) => (2000 + back) / (1 - (row - 15.5) / 200);

  /** A slanted wall with an error of up to 10 mm, from a camera that moves along x and is `back` mm further off. */
  async function noisy(here, frame, seed = frame, back = 0) {
    const random = seededRandom(seed + 1);
    here.write(`in/depth/${frame}.png`, await millimetres((_, y) => wallAt(y, back) - 9.5 + random(21)));
    here.write(`in/pose/${frame}.txt`, movedBy(frame / 10, -back / 1000));
  }

  it("joins neighbours to a frame without moving its surface, and names one that it cannot use", async () => {
    const here = scratch(await sequence());
    for (const frame of [0, 1, 2]) await noisy(here, frame, frame, frame === 1 ? 0 : 50);
    const solved = (neighbours) =>
      refine({ depth: here.path("in/depth/1.png") }, { engine: "cpu", neighbours });
    const errorOf = ({ data }) =>
      data.reduce((sum, z, at) => sum + Math.abs(z - wallAt(Math.floor(at / 48)) / 1000), 0);
    const joined = await solved(1);
    expect(joined.data).not.toEqual((await solved(0)).data);
    expect(errorOf(joined) / (48 * 32)).toBeLessThan(0.002);
    here.write("in/pose/2.txt", rowsOf(Array(16).fill(0)));
    expect((await solved(1)).notices.join(" ")).toMatch(/pose\/2.txt: .* singular.* not used as a neighbour/);
  });

  it("gives the same files with neighbours in shards and by a recipe, and sees a neighbour change", async () => {
    const here = scratch(await sequence());
    for (const frame of [0, 1, 2]) await noisy(here, frame);
    const batch = "batch in --task refine --engine cpu --neighbours 1 --format npy";
    await here.json(batch, "-o one");
    await here.json(batch, "-o part --shard 2/3");
    const whole = here.read("one/depth/1.npy");
    expect(here.read("part/depth/1.npy")).toEqual(whole);
    await here.json("run one/depth/1.npy.edgewise.json --engine cpu --force");
    expect(here.read("one/depth/1.npy")).toEqual(whole);
    await noisy(here, 2, 9);
    await here.json(batch, "-o part --shard 2/3");
    expect(here.read("part/depth/1.npy")).not.toEqual(whole);
  });

  it("gives clouds that Open3D reads as written, and Open3D's files are read as it wrote them", async () => {
    const here = scratch(await sequence());
    const one = await toCloud(here.path("in/depth/0.png"), { guide: here.path("in/color/0.png") });
    await writeCloud(here.path("far.ply"), { positions: Float64Array.of(500000.125, 7000000.125, 3) });
    expect(await here.json("convert in/depth/0.png one.ply --guide in/color/0.png")).toMatchObject({
      points: 48 * 32,
    });
    const script = `
import json, sys, numpy, open3d
one, far = (open3d.io.read_point_cloud(f"{sys.argv[1]}/{name}.ply") for name in ("one", "far"))
open3d.io.write_point_cloud(f"{sys.argv[1]}/packed.pcd", one, compressed=True)
print(json.dumps([numpy.asarray(part).ravel().tolist() for part in (one.points, one.colors, far.points)]))`;
    const [positions, colours, far] = python(script, here.folder);
    expect(positions.slice(0, 3)).toEqual([-0.47, -0.31, 2].map(Math.fround));
    expect([positions, colours[0], far]).toEqual([
      [...one.positions].map(Math.fround),
      77 / 255,
      [500000.125, 7000000.125, 3],
    ]);
    const back = await register(here.path("packed.pcd"), {
      guide: here.path("in/color/0.png"),
      calibration: here.path("in/intrinsics.txt"),
    });
    expect([...new Set(back.data)]).toEqual([2]);
  });
});

it("info prints a camera file, and the camera that is found for a map", async () => {
  const here = scratch({
    "d.png": await millimetres(() => 900),
    "camera.yaml": "width: 96\nheight: 64\nfx: 200\ncx: 47.5\ncy: 31.5",
  });
  expect((await here.run("info camera.yaml")).stdout).toMatch(/Focal length +200, 200 px/);
  expect((await here.json("info d.png")).camera).toMatchObject({ fx: 100, cx: 23.5, width: 48 });
  expect((await readCalibration(here.path("camera.yaml"))).camera.width).toBe(96);
});

it("projects through a lens as OpenCV does", () => {
  const script = `
import json, cv2, numpy
point, zero, k = numpy.array([[[0.5, -0.3, 1.2]]]), numpy.zeros(3), numpy.array([[500.0, 0, 320], [0, 510, 240], [0, 0, 1]])
d = numpy.arange(1, 13) / 100
print(json.dumps([project(point, zero, zero, k, terms)[0].ravel().tolist() for project, terms in ((cv2.projectPoints, d), (cv2.fisheye.projectPoints, d[:4]))]))`;
  const coefficients = Array.from({ length: 12 }, (_, at) => (at + 1) / 100);
  const ours = ["opencv", "fisheye"].map((model) =>
    projector({ fx: 500, fy: 510, cx: 320, cy: 240, distortion: { model, coefficients } })(0.5, -0.3, 1.2),
  );
  expect(ours.flat()).toEqual(
    python(script)
      .flat()
      .map((value) => expect.closeTo(value, 8)),
  );
});

describeWithData("real captures", () => {
  it("are registered as a plain NumPy projection has them", async () => {
    const [here, folder] = [scratch(), dataPath("field/unregistered")];
    const depth = await read(`${folder}/xtion/depth.png`, { encoding: "millimetres" });
    await write(here.path("frame.npy"), await register(depth, { guide: `${folder}/xtion/guide.png` }));
    await write(
      here.path("scan.npy"),
      await register(`${folder}/velodyne/scan.bin`, { guide: `${folder}/velodyne/guide.png` }),
    );
    const script = `
import json, sys, cv2, numpy as np
data, results = sys.argv[1:]
def agreement(seen, name):
    ours = np.load(f"{results}/{name}.npy").squeeze()
    u, v = np.round(seen[:2] / seen[2]).astype(int)
    inside = (seen[2] > 0) & (u >= 0) & (u < ours.shape[1]) & (v >= 0) & (v < ours.shape[0])
    plain = np.full(ours.shape, np.inf)
    np.minimum.at(plain, (v[inside], u[inside]), seen[2, inside])
    return (np.abs(ours / plain - 1) <= 0.02)[np.isfinite(plain)].mean()
load = lambda name: np.loadtxt(f"{data}/xtion/{name}.txt")
z = cv2.imread(f"{data}/xtion/depth.png", -1) / 1000
y, x = np.nonzero(z)
points = np.linalg.inv(load("depth_intrinsics")) @ np.array([x, y, np.ones_like(x)]) * z[y, x]
frame = load("colour_intrinsics") @ (load("depth_to_colour")[:3, :3] @ points + load("depth_to_colour")[:3, 3:])
calib = {words[0]: np.array(words[1:], float).reshape(3, -1) for words in map(str.split, open(f"{data}/velodyne/calib.txt")) if words}
scan = np.fromfile(f"{data}/velodyne/scan.bin", "f4").reshape(-1, 4).T.astype(float)
scan[3] = 1
scan[:3] = calib["R0_rect:"] @ calib["Tr_velo_to_cam:"] @ scan
print(json.dumps([agreement(frame, "frame"), agreement(calib["P2:"] @ scan, "scan")]))`;
    const [frame, scan] = python(script, folder, here.folder);
    expect(frame).toBeGreaterThan(0.995);
    expect(scan).toBeGreaterThan(0.999);
  });
});

it("merges Hypersim's frames by its poses, which are in the scene's own unit and look along −z", async () => {
  const here = scratch({
    "_detail/metadata_scene.csv": "parameter_name,parameter_value\nmeters_per_asset_unit,0.025\n",
  });
  const script = `
import h5py, numpy as np, os, sys
def save(name, data):
    path = os.path.join(sys.argv[1], name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with h5py.File(path, "w") as file: file["dataset"] = data
# Each camera looks along the world's y, with z up, at a wall where y is 3 m.
save("_detail/cam_00/camera_keyframe_positions.hdf5", np.array([[0.0, 40 * frame, 0] for frame in range(3)]))
save("_detail/cam_00/camera_keyframe_orientations.hdf5", np.array([[[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]] * 3))
x, y = np.meshgrid(np.arange(32) - 15.5, np.arange(24) - 11.5)
for frame in 1, 2:
    rays = np.sqrt(1 + (x * x + y * y) / (886.81 / 32) ** 2)
    save(f"images/scene_cam_00_geometry_hdf5/frame.000{frame}.depth_meters.hdf5", np.float32((3 - frame) * rays))
print(0)`;
  python(script, here.folder);
  const { positions, frames } = await cloud(here.path("images"));
  expect(frames).toBe(2);
  expect(Math.max(...positions.filter((_, at) => at % 3 === 1).map((y) => Math.abs(y - 3)))).toBeLessThan(
    1e-4,
  );
});

it("finds a scan's calibration by its picture, in the folders of KITTI's object set", async () => {
  const calibration = (x) =>
    `P2: 100 0 23.5 0 0 100 15.5 0 0 0 1 0\nTr_velo_to_cam: 1 0 0 ${x} 0 1 0 0 0 0 1 0\n`;
  const here = scratch({
    "velodyne/000001.bin": packed(["FloatLE", 0.01, 0.01, 2, 0]),
    "image_2/000001.png": await grey(() => 9),
    "calib/000000.txt": calibration(0),
    "calib/000001.txt": calibration(0.1),
  });
  const { data } = await register(here.path("velodyne/000001.bin"), {
    guide: here.path("image_2/000001.png"),
  });
  expect(data[16 * 48 + 29]).toBe(2);
  await expect(refine({ depth: here.path("velodyne/000001.bin") })).rejects.toThrow(/register it/);
});

it("says what it guesses of a registered map whose name and floats do not tell", async () => {
  const files = await unregistered();
  delete files["edgewise.json"];
  const here = scratch({ ...files, "depth_to_color.txt": movedBy(0.06, 0.0005) });
  await write(
    here.path("moved.npy"),
    await register(here.path("depth.png"), { guide: here.path("color.png") }),
  );
  const { positions, notices } = await toCloud(here.path("moved.npy"));
  expect(positions[2]).toBeCloseTo(1.0005, 5);
  expect(notices.join()).toMatch(/in the depth camera.*millimetres/);
  expect((await toCloud(here.path("depth.png"))).notices.join()).not.toMatch(/in the depth camera/);
});
