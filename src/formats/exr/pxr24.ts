import { inflateExactly } from "../shared/inflate";
import { bufferOf } from "../shared/source";
import type { Decoder } from "./chunk";

/** A float has lost its low byte. */
const KEPT_BYTES = { uint32: 4, float16: 2, float32: 3 };

/** Each line of a channel holds the steps between its samples: all their high bytes, then the next ones. */
export const decodePxr24: Decoder = (packed, { width, height, channels }) => {
  const lengths = channels.map(({ type }) => KEPT_BYTES[type] * width);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const lineLength = sum(lengths);
  const steps = inflateExactly(packed, lineLength * height);
  return (channel) => {
    const { type, bytes } = channels[channel];
    const [kept, start] = [KEPT_BYTES[type], sum(lengths.slice(0, channel))];
    const samples = new (bytes === 2 ? Uint16Array : Uint32Array)(width * height);
    for (let y = 0; y < height; y++) {
      for (let x = 0, sample = 0; x < width; x++) {
        let step = 0;
        for (let i = 0; i < kept; i++) step = (step << 8) | steps[y * lineLength + start + i * width + x];
        samples[y * width + x] = sample = (sample + (step << (8 * (bytes - kept)))) | 0;
      }
    }
    return { bytes: bufferOf(samples), rowStep: width * bytes };
  };
};
