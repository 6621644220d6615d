import type { Raster } from "../../model/raster";
import { visitGrid } from "../../model/statistics";

/** A dense map has surfaces with holes between them. A sparse one has samples, scattered or in a lidar's lines. */
export type SamplingPattern = "dense" | "points" | "scan";

const SAMPLES_WANTED = 600;
/** In a dense map, at least this share of the values have all four neighbours. */
const LEAST_INTERIOR = 0.1;
/** In a scan, samples have this many times as many neighbours in their row as in their column. */
const LEAST_ANISOTROPY = 1.8;
const LEAST_NEIGHBOURS = 60;

/** The usual distance between a sparse map's samples, in pixels. */
export const spacingOf = (coverage: number): number => coverage ** -0.5;

export function measureSamplingPattern(map: Raster, coverage: number): SamplingPattern {
  if (coverage > 0.5) return "dense";
  const { data, width, height } = map;
  const has = (x: number, y: number) =>
    x >= 0 && y >= 0 && x < width && y < height && Number.isFinite(data[y * width + x]) ? 1 : 0;
  const reach = Math.min(32, Math.max(3, Math.round(spacingOf(coverage))));
  let [samples, interior, inRows, inColumns] = [0, 0, 0, 0];
  visitGrid(map, Math.min(1e6, SAMPLES_WANTED / coverage), (x, y) => {
    if (!Number.isFinite(data[y * width + x])) return;
    samples++;
    interior += has(x - 1, y) * has(x + 1, y) * has(x, y - 1) * has(x, y + 1);
    for (let by = -reach; by <= reach; by++) {
      if (by === 0) continue;
      inRows += has(x + by, y);
      inColumns += has(x, y + by);
    }
  });
  if (interior > LEAST_INTERIOR * samples) return "dense";
  return inRows >= LEAST_NEIGHBOURS && inRows > LEAST_ANISOTROPY * inColumns ? "scan" : "points";
}
