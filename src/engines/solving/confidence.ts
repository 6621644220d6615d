import { floatRaster, type FloatRaster, type Raster } from "../../core/raster";

/** An integer map that goes no higher is a mask or a sensor's levels, such as ARKit's 0, 1 and 2. */
const MOST_LEVELS = 3;
/** Floats may pass 1 by this much, as after resampling, and are then clipped. */
const OVERSHOOT = 1.01;

export interface Confidence {
  readonly raster: FloatRaster;
  readonly notice?: string;
}

function topOfType({ data }: Raster): number {
  if (data instanceof Float32Array || data instanceof Float64Array) return 1;
  const signed = data instanceof Int8Array || data instanceof Int16Array || data instanceof Int32Array;
  return 2 ** (8 * data.BYTES_PER_ELEMENT - (signed ? 1 : 0)) - 1;
}

/** The first channel, in 0..1. A missing value is no confidence. */
export function normaliseConfidence(given: Raster): Confidence {
  const { data, channels } = given;
  let highest = 0;
  for (let i = 0; i < data.length; i += channels)
    if (data[i] > highest && data[i] < Infinity) highest = data[i];
  const usual = topOfType(given);
  const unusual = usual === 1 ? highest > OVERSHOOT : highest > 0 && highest <= MOST_LEVELS;
  const top = unusual ? highest : usual;

  const raster = floatRaster(given);
  for (let i = 0; i < raster.data.length; i++) {
    const value = data[i * channels];
    raster.data[i] = value > 0 && value < Infinity ? Math.min(1, value / top) : 0;
  }
  if (top === usual || top === 1) return { raster };
  return {
    raster,
    notice: `The confidence reaches ${Number(top.toPrecision(4))}, which was taken as full trust.`,
  };
}
