import type { FileDescription } from "../core/depth/stored";
import type { Raster } from "../core/raster";
import { applyPalette } from "./shared/bits";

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

/** Colours as they are shown: white is the top of the sample type in every format. May change `raster`. */
export function asPicture(raster: Raster, file: FileDescription): Raster {
  const { colourTable } = file.metadata;
  if (colourTable) return applyPalette(raster, colourTable, 3);
  const { data } = raster;
  const top = 2 ** (8 * data.BYTES_PER_ELEMENT) - 1;
  const white = statedWhite(file) ?? top;
  if (white < top)
    for (let i = 0; i < data.length; i++) data[i] = Math.min(top, Math.round((data[i] * top) / white));
  return raster;
}
