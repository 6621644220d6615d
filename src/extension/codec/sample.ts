import { EdgewiseError } from "../../core/errors";
import { crop, describeSize, samplesLike, type Raster, type Region } from "../../core/raster";

/** A copy of every `step`-th pixel of a region, starting at its top left corner. */
export function sampleRegion(raster: Raster, region: Region, step: number): Raster {
  if (region.x + region.width > raster.width || region.y + region.height > raster.height)
    throw new EdgewiseError(`The region lies outside the ${describeSize(raster)} picture.`);
  if (step === 1) return crop(raster, region);

  const { channels, data: all } = raster;
  const [width, height] = [Math.ceil(region.width / step), Math.ceil(region.height / step)];
  const data = samplesLike(all, width * height * channels);
  for (let y = 0, to = 0; y < height; y++) {
    let from = ((region.y + y * step) * raster.width + region.x) * channels;
    for (let x = 0; x < width; x++, from += step * channels)
      for (let channel = 0; channel < channels; channel++) data[to++] = all[from + channel];
  }
  return { width, height, channels, data };
}
