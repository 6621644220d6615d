import { describe, expect, test } from "vitest";
import { guessCamera, scaleCamera } from "../../src/model/camera/camera";
import { fromAxisAngle, IDENTITY, transformPoint } from "../../src/model/camera/transform";
import { withIntrinsics } from "../../src/model/camera/typed";
import { cloudOfMap } from "../../src/model/cloud/cloud";
import { framesAround, framingOf, onScreen, sightOf } from "../../src/webview/cloud/framing";
import { FRONT_VIEW } from "../../src/webview/cloud/orbit";
import { HOLE, pointsIn } from "../../src/webview/cloud/points";
import { cellAt, gridOver } from "../../src/webview/pixels/grid";
import {
  FITTED,
  eased,
  fitScale,
  panned,
  placement,
  splitPanes,
  toScreen,
  zoomed,
} from "../../src/webview/stage/viewport";

describe("the viewport", () => {
  const [picture, pane] = [
    { width: 700, height: 500 },
    { x: 40, y: 0, width: 900, height: 600 },
  ];

  test("the point under the cursor stays there all through a zoom", () => {
    const about = { x: 0.2, y: 0.9 };
    const target = zoomed(FITTED, 6, about, fitScale(picture, pane));
    const start = toScreen(about, placement(FITTED, picture, pane));
    for (const share of [0.3, 1]) {
      const { x, y } = toScreen(about, placement(eased(FITTED, target, share), picture, pane));
      expect([x, y]).toEqual([expect.closeTo(start.x), expect.closeTo(start.y)]);
    }
  });

  test("the picture cannot be panned out of sight", () => {
    expect(panned(FITTED, { x: 9, y: -9 })).toEqual({ x: 1, y: 0, zoom: 1 });
  });

  test("a wide picture is split above and below, a tall one side by side", () => {
    expect(splitPanes({ width: 1242, height: 375 }, pane)[1]).toMatchObject({ x: 0, y: 300 });
    expect(splitPanes({ width: 500, height: 700 }, pane)[1]).toMatchObject({ x: 450, y: 0 });
  });
});

describe("points", () => {
  const size = { width: 8, height: 6 };
  const camera = { ...size, fx: 10, fy: 12, cx: 3, cy: 2, doffs: 4, baseline: 500 };
  const data = Float32Array.from({ length: 48 }, (_, at) => 5 + at);
  const whole = gridOver(size, 48);
  const near = (values) => [...values].map((value) => expect.closeTo(value, 5));

  test.each([
    { kind: "disparity", unit: "px" },
    { kind: "disparity" },
    { kind: "depth", unit: "mm" },
    { kind: "depth", unit: "m", alongRay: true },
  ] as const)("of %o are those of a PLY file, on any grid", (map) => {
    const { positions } = cloudOfMap({ ...map, raster: { ...size, channels: 1, data } }, camera);
    const projection = { ...map, camera, lift: 0 };
    expect([...pointsIn(whole, data, projection)]).toEqual(near(positions));
    const thinned = { ...cellAt(size, 1, 2), width: 2, step: 3 };
    expect([...pointsIn(thinned, Float32Array.of(data[17], data[20]), projection)]).toEqual(
      near([...positions.subarray(51, 54), ...positions.subarray(60, 63)]),
    );
  });

  test("a hole has no point, and the first view holds all the others", () => {
    const projection = { kind: "depth", unit: "m", camera, lift: 0 } as const;
    const points = pointsIn(whole, data.with(0, NaN), projection);
    expect(points[2]).toBe(Math.fround(HOLE));
    const orbit = { yaw: 0.42, pitch: 0.2, zoom: 1, x: 0, y: 0 };
    const { matrix } = sightOf(framingOf(projection, points), orbit, { width: 400, height: 300 });
    expect(onScreen(matrix, points.subarray(0, 3))).toBeUndefined();
    for (let at = 3; at < points.length; at += 3) {
      const { x, y } = onScreen(matrix, points.subarray(at, at + 3))!;
      expect(Math.max(Math.abs(x - 200) / 200, Math.abs(y - 150) / 150)).toBeLessThan(1);
    }
  });

  test("the first view holds frames that look the other way, too", () => {
    const projection = { kind: "depth", unit: "m", camera, lift: 0 } as const;
    const [points, turn] = [
      pointsIn(
        whole,
        data.map(() => 3),
        projection,
      ),
      fromAxisAngle([0, Math.PI, 0], [1, 0, 0]),
    ];
    const { matrix } = sightOf(framingOf(projection, points, [turn]), FRONT_VIEW, {
      width: 400,
      height: 300,
    });
    for (const pose of [IDENTITY, turn]) {
      const { x, y } = onScreen(matrix, transformPoint(pose, 0, 0, 3))!;
      expect(Math.max(Math.abs(x - 200) / 200, Math.abs(y - 150) / 150)).toBeLessThan(1);
    }
  });

  test("the frames around one are thinned evenly to their budget", () => {
    expect(framesAround(1, 10, 2, 32)).toEqual([0, 2, 3]);
    expect(framesAround(7, 20, 20, 4)).toEqual([2, 12, 17]);
    expect(framesAround(7, 20, 20, 0)).toEqual([]);
  });

  test("typed intrinsics scale with the map, and what is not typed stays a guess", () => {
    const doubled = scaleCamera(guessCamera(size), { width: 16, height: 12 });
    expect(withIntrinsics(doubled, { ...size, fx: 10 })).toMatchObject({
      fx: 20,
      fy: doubled.fy,
      guess: "a field of view of 60°, for what was not typed",
    });
    expect(withIntrinsics(doubled, { ...size, fx: 10, fy: 10, cx: 3, cy: 2 }).guess).toBeUndefined();
  });
});
