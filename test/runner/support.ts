import { bicubic, cellMeans, reducedBy } from "../../bench/accuracy/degrade";
import { fillFromBackground } from "../../src/evaluation/background";
import { hash } from "../../src/model/hash";
import { TASKS } from "../../src/tasks/list";
import { mosaicDisparity, mosaicGuide } from "../../src/runner/mosaic";
import { readRegion, wholeOf } from "../../src/runner/sources";

export function rasterOf(Type, { width, height }, channels, valueAt) {
  const data = new Type(width * height * channels);
  for (let y = 0, i = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      for (let channel = 0; channel < channels; channel++) data[i++] = valueAt(x, y, channel);
  return { width, height, channels, data };
}

export const valueAt = ({ width, channels, data }, x, y, channel = 0) =>
  data[(y * width + x) * channels + channel];

/** Every input that any task takes, from one scene. */
export function sceneOf(size) {
  const guide = mosaicGuide(wholeOf(size));
  const depth = mosaicDisparity(wholeOf(size));
  const known = (x, y) => valueAt(depth, x, y) || 35;
  const grey = rasterOf(Uint8Array, size, 1, (x, y) => valueAt(guide, x, y, 1));
  return {
    guide,
    depth,
    grey,
    small: mosaicDisparity(
      wholeOf({ width: Math.floor(size.width / 4), height: Math.floor(size.height / 4) }),
      4,
    ),
    sparse: rasterOf(Float32Array, size, 1, (x, y) => (hash(x, y, 1) > 0.47 ? known(x, y) : NaN)),
    right: rasterOf(Uint8Array, size, 3, (x, y, channel) =>
      valueAt(
        guide,
        Math.min(size.width - 1, x + Math.round(known(Math.min(size.width - 1, x + 35), y))),
        y,
        channel,
      ),
    ),
    confidence: rasterOf(Uint8Array, size, 1, (x, y) => 160 + 190 * hash(x >> 4, y >> 4, 2)),
    flow: rasterOf(
      Float32Array,
      size,
      2,
      (x, y, channel) => (valueAt(depth, x, y) - 30) / (channel ? -7 : 4),
    ),
    mask: rasterOf(Uint8Array, size, 1, (x, y) => (known(x & ~3, y & ~3) > 35 ? 255 : 0)),
    scribbles: rasterOf(Uint8Array, size, 3, (x, y, channel) =>
      y % 32 < 9 && x % 40 < 16 ? valueAt(guide, x, y, channel) : valueAt(grey, x, y),
    ),
  };
}

/** A request for each task, with its optional inputs too. */
export function requestsOn(scene) {
  const { guide, depth, right, confidence, grey, scribbles, mask, flow } = scene;
  const inputs = {
    refine: { depth, guide, right, confidence },
    upsample: {
      depth: scene.small,
      guide,
      confidence: rasterOf(Uint8Array, scene.small, 1, (x, y) => 160 + 190 * hash(x >> 2, y >> 2, 2)),
    },
    fill: { depth: scene.sparse, guide },
    defocus: { image: guide, depth },
    filter: { image: guide },
    colorize: { grey, scribbles },
    mask: { mask, guide },
    flow: { flow, guide, confidence },
    solve: { target: depth, guide, confidence },
  };
  return Object.fromEntries(
    TASKS.map(({ name }) => [name, { task: name, kind: "disparity", inputs: inputs[name] }]),
  );
}

/** A map with ramps for edges, which `refine` treats apart. */
export function blurredRequestOn({ depth, guide }) {
  const blurred = bicubic(cellMeans(fillFromBackground(depth), reducedBy(depth, 4)), depth);
  return { task: "refine", kind: "disparity", inputs: { depth: blurred, guide } };
}

/** Requests that take the paths for large inputs: blurs on coarse grids, and labels scored in groups. */
export function outsizedRequestsOn({ guide, depth }) {
  const mask = rasterOf(Uint16Array, guide, 1, (x, y) => ((x >> 3) % 32) + 32 * ((y >> 3) % 32));
  return {
    "defocus, wide": {
      task: "defocus",
      kind: "disparity",
      inputs: { image: guide, depth },
      parameters: { blur: 56 },
    },
    "mask, many labels": {
      task: "mask",
      preset: "fast",
      inputs: { mask, guide },
      parameters: { values: "labels" },
    },
  };
}

/** The raster as a stream, which lists the regions that were read. */
export function streamOf(raster) {
  const { width, height, channels } = raster;
  const reads = [];
  return {
    width,
    height,
    channels,
    reads,
    read: (region) => (reads.push(region), readRegion(raster, region)),
  };
}
