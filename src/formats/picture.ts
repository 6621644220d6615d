import type { FileDescription } from "../core/depth/stored";
import type { Raster } from "../core/raster";

/** The value of white, where the file sets it below the top of the sample type. */
function statedWhite({
  sampleType,
  metadata: { maxValue, bitsPerSample },
  format,
}: FileDescription): number | undefined {
  if (sampleType === "bool") return 1;
  if (format === "tiff" && sampleType.startsWith("uint") && bitsPerSample) return 2 ** bitsPerSample - 1;
  return maxValue;
}

/** Stretches samples in place, so that white is the top of their type in every format. */
export function asPicture(raster: Raster, file: FileDescription): Raster {
  const { data } = raster;
  const top = 2 ** (8 * data.BYTES_PER_ELEMENT) - 1;
  const white = statedWhite(file) ?? top;
  if (white < top)
    for (let i = 0; i < data.length; i++) data[i] = Math.min(top, Math.round((data[i] * top) / white));
  return raster;
}
