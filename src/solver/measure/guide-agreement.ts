// A guide helps only if it changes where the depth does. One that is unregistered or unrelated does not.
import { type Raster, type Region, sameSize, type Size } from "../../model/raster";
import { spreadPositions, visitGrid } from "../../model/statistics";
import type { DepthScale } from "./depth-scale";

/** Parts of a picture, which can be read where the whole is too large. A part's pixels may be the whole picture. */
export interface Windows extends Size {
  readonly parts: readonly { readonly region: Region; readonly pixels: Raster }[];
}

const WINDOW_SIDE = 256;
const WINDOWS_ON_A_SIDE = 4;

/** Spread evenly. They cover all of a picture of up to about a megapixel. */
export function windowRegions({ width, height }: Size): Region[] {
  const spans = (length: number) => {
    const count = Math.min(WINDOWS_ON_A_SIDE, Math.ceil(length / WINDOW_SIDE));
    const side = Math.min(WINDOW_SIDE, Math.floor(length / count));
    return Array.from({ length: count }, (_, i) => [
      Math.floor(((i + 0.5) * length) / count - side / 2),
      side,
    ]);
  };
  return spans(height).flatMap(([y, height]) => spans(width).map(([x, width]) => ({ x, y, width, height })));
}

/**
 * A pixel of the map, one on its surface, and one across a depth edge. `sameIsNearer` tells which lies nearer, since
 * any picture is more alike over a shorter way.
 */
type Visit = (pixel: number, same: number, other: number, sameIsNearer: boolean) => void;

const PIXELS_SAMPLED = 4000;
const LEAST_STEP = 0.05;
/** Across an edge, the step is at least this many times that along the surface. A slope has no such edge. */
const CONTRAST = 3;

/** From one pixel to another, as a share of the depth or of the range. */
type Step = (from: number, to: number) => number;

function stepsIn({ data }: Raster, { survey: { least, greatest }, isInverse, unit }: DepthScale): Step {
  return (from, to) => {
    const a = data[from];
    const b = data[to];
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    return low >= least && high <= greatest
      ? (high - low) / (isInverse ? high : unit < 0 ? -unit : unit)
      : NaN;
  };
}

interface Search extends EdgeSearch {
  readonly map: Raster;
  readonly stepBetween: Step;
  readonly leastStep: number;
}

/** Along rows and columns, pixels `span` apart. */
function visitDenseEdges(
  { map, stepBetween, span, leastStep }: Search,
  region: Region,
  pixels: number,
  visit: Visit,
): void {
  const { width } = map;
  const look = (at: number, stride: number): void => {
    const step = stepBetween(at, at + stride);
    if (!(step > leastStep)) return;
    const before = CONTRAST * stepBetween(at - stride, at);
    const after = CONTRAST * stepBetween(at + stride, at + 2 * stride);
    // A speck has no surface of its own.
    if (before >= step || after >= step) return;
    if (before < step) visit(at, at - stride, at + stride, true);
    if (after < step) visit(at + stride, at + 2 * stride, at, false);
  };
  visitGrid(region, pixels, (x, y) => {
    const at = (region.y + y) * width + region.x + x;
    if (x >= span && x + 2 * span < region.width) look(at, span);
    if (y >= span && y + 2 * span < region.height) look(at, span * width);
  });
}

const NEIGHBOURS = 5;

/** Each sample with its nearest ones that are at least `span` away. */
function visitSparseEdges(
  { map, stepBetween, span, leastStep }: Search,
  region: Region,
  pixels: number,
  visit: Visit,
): void {
  const { data, width } = map;
  const samples: number[] = [];
  for (let y = region.y; y < region.y + region.height; y++)
    for (let at = y * width + region.x, end = at + region.width; at < end; at++)
      if (data[at] - data[at] === 0) samples.push(at);
  for (const index of spreadPositions(samples.length, pixels / 10)) {
    const pixel = samples[index];
    const nearest: { at: number; distance: number }[] = [];
    for (let side = -1; side <= 1; side += 2) {
      for (let i = index + side; i >= 0 && i < samples.length; i += side) {
        const rows = (Math.floor(samples[i] / width) - Math.floor(pixel / width)) ** 2;
        const distance = ((samples[i] % width) - (pixel % width)) ** 2 + rows;
        const bar = nearest.length < NEIGHBOURS ? Infinity : nearest[NEIGHBOURS - 1].distance;
        if (rows > bar) break;
        if (distance >= bar || distance < span ** 2) continue;
        nearest.push({ at: samples[i], distance });
        nearest.sort((a, b) => a.distance - b.distance).splice(NEIGHBOURS);
      }
    }
    const steps = nearest.map(({ at }) => stepBetween(pixel, at));
    const other = steps.findIndex((step) => step > leastStep && steps.some((less) => CONTRAST * less < step));
    if (other < 0) continue;
    const alike = steps.flatMap((step, i) => (CONTRAST * step < steps[other] ? [i] : []));
    for (const same of new Set([alike.findLast((i) => i < other), alike.find((i) => i > other)]))
      if (same !== undefined) visit(pixel, nearest[same].at, nearest[other].at, same < other);
  }
}

export interface Agreement {
  /** How often the colour changes more across a depth edge than along the surface beside it. By chance it is a half. */
  readonly share: number;
  readonly edges: number;
  /** The guide does not change at all near any of them. */
  readonly isBlank: boolean;
}

export interface EdgeSearch {
  /** In pixels of the map: how far its edges may lie from the true ones. */
  readonly span: number;
  readonly sparse: boolean;
  readonly noise: number;
}

function agreementOn(search: Search, guide: Windows, sampled: number): Agreement {
  const { map } = search;
  const [across, down] = [guide.width / map.width, guide.height / map.height];
  const [wins, counts] = [
    [0, 0],
    [0, 0],
  ];
  let changes = 0;
  for (const { region, pixels } of guide.parts) {
    const { data, channels } = pixels;
    const origin = sameSize(pixels, guide) ? 0 : region.y * pixels.width + region.x;
    const offsetOf = (at: number): number => {
      const u = Math.floor(((at % map.width) + 0.5) * across);
      const v = Math.floor((Math.floor(at / map.width) + 0.5) * down);
      return (v * pixels.width + u - origin) * channels;
    };
    const change = (a: number, b: number): number => {
      let sum = 0;
      for (let i = 0; i < channels; i++) sum += (data[a + i] - data[b + i]) ** 2;
      return sum;
    };
    const [x, y] = [Math.ceil(region.x / across), Math.ceil(region.y / down)];
    const width = Math.floor((region.x + region.width) / across) - x;
    const height = Math.floor((region.y + region.height) / down) - y;
    if (width < 1 || height < 1) continue;
    const visitEdges = search.sparse ? visitSparseEdges : visitDenseEdges;
    visitEdges(
      search,
      { x, y, width, height },
      sampled / guide.parts.length,
      (pixel, same, other, sameIsNearer) => {
        const own = offsetOf(pixel);
        const along = change(own, offsetOf(same));
        const over = change(own, offsetOf(other));
        if (Number.isNaN(over - along)) return;
        wins[+sameIsNearer] += 0.5 + 0.5 * Math.sign(over - along);
        counts[+sameIsNearer]++;
        changes += along + over;
      },
    );
  }
  const edges = 2 * Math.min(counts[0], counts[1]);
  const share = edges > 0 ? (wins[0] / counts[0] + wins[1] / counts[1]) / 2 : 0.5;
  return { share, edges, isBlank: edges > 0 && changes === 0 };
}

const ENOUGH_EDGES = 300;
const MOST_SAMPLED = 6 * PIXELS_SAMPLED;

export function measureGuideAgreement(
  map: Raster,
  scale: DepthScale,
  guide: Windows,
  edges: EdgeSearch,
): Agreement {
  const search = {
    ...edges,
    map,
    stepBetween: stepsIn(map, scale),
    leastStep: Math.hypot(LEAST_STEP, 4 * edges.noise),
  };
  const first = agreementOn(search, guide, PIXELS_SAMPLED);
  if (first.edges >= ENOUGH_EDGES / 2) return first;
  return agreementOn(
    search,
    guide,
    Math.min(MOST_SAMPLED, (PIXELS_SAMPLED * ENOUGH_EDGES) / (first.edges + 1)),
  );
}

/** Twice the standard error of a share, times the root of the number of edges. */
const MARGIN = 0.8;
/** Fewer edges than this tell nothing. */
export const LEAST_EDGES = 20;

/** Whether the share may be `least` or more. So a guide has the benefit of the doubt where there are few edges. */
export function mayReach({ share, edges, isBlank }: Agreement, least: number): boolean {
  return !isBlank && (edges < LEAST_EDGES || share + MARGIN / Math.sqrt(edges) >= least);
}
