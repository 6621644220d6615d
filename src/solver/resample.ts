import type { Axis, Plane, Taps } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Formula, type Operand, shift, sum } from "../compute/formula/formula";
import type { Size } from "../model/raster";

/** A weight for each distance from a pixel's centre, zero beyond `radius`. */
export interface Kernel {
  readonly radius: number;
  weight(distance: number): number;
}

export const LINEAR: Kernel = { radius: 1, weight: (d) => 1 - d };

/** Keys' cubic with a = -0.5. */
export const BICUBIC: Kernel = {
  radius: 2,
  weight: (d) => (d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2),
};

export function gaussian(sigma: number): Kernel {
  const rate = -0.5 / Math.max(sigma, 0.1) ** 2;
  return { radius: Math.max(1, 3 * sigma), weight: (d) => Math.exp(rate * d * d) };
}

/** The share of a source pixel that lies in a target pixel which is `step` of them wide. */
export function area(step: number): Kernel {
  const [radius, whole] = [(step + 1) / 2, Math.min(1, step)];
  return { radius, weight: (d) => (radius - d < whole ? radius - d : whole) };
}

/** Where a line of target pixels lies on the source: its first edge and a pixel's width, in source pixels. */
export interface Placement {
  readonly start: number;
  readonly step: number;
}

const LONGEST_PERIOD = 64;

/** After how many target pixels they lie on the source as before, or 0 if that takes long. */
function periodOf(step: number): number {
  for (let period = 1; period <= LONGEST_PERIOD; period++)
    if (Math.abs(period * step - Math.round(period * step)) < 1e-12) return period;
  return 0;
}

/** Centre-aligned. Weights that fall outside the source are dropped, and the rest sum to 1. */
export function tapsOf(
  kernel: Kernel,
  from: number,
  to: number,
  { start, step }: Placement = { start: 0, step: from / to },
): Taps {
  const { radius } = kernel;
  const centreOf = (i: number) => Math.min(from - 0.501, Math.max(-0.499, start + (i + 0.5) * step - 0.5));
  // Clear of both borders, the table repeats. A fresh process would spend as long on it as on the passes.
  const period = periodOf(step);
  const border = 2 * radius + 2;
  const repeatsFrom = period ? Math.min(to, Math.max(0, Math.ceil((border - start) / step)) + period) : to;
  const repeatsTo = Math.max(repeatsFrom, Math.min(to, Math.floor((from - border - start) / step)));
  const next = (i: number) => (i + 1 === repeatsFrom ? repeatsTo : i + 1);

  // Without a period, some pixel has the most taps that the kernel allows.
  let count = period ? 1 : Math.ceil(2 * radius);
  for (let i = 0; period && i < to; i = next(i)) {
    const centre = centreOf(i);
    count = Math.max(count, Math.ceil(centre + radius) - Math.floor(centre - radius) - 1);
  }
  count = Math.min(count, from);
  const first = new Int32Array(to);
  const weights = new Float32Array(to * count);
  for (let i = 0; i < to; i = next(i)) {
    const centre = centreOf(i);
    const at = i * count;
    const lead = (first[i] = Math.max(0, Math.min(from - count, Math.floor(centre - radius) + 1))) - centre;
    let total = 0;
    for (let k = 0; k < count; k++) {
      const distance = lead + k < 0 ? -lead - k : lead + k;
      if (distance < radius) total += weights[at + k] = kernel.weight(distance);
    }
    if (total !== 1) for (let k = 0; k < count; k++) weights[at + k] /= total;
  }

  const advance = Math.round(period * step);
  for (let i = repeatsFrom; i < repeatsTo; i++) first[i] = first[i - period] + advance;
  for (let i = repeatsFrom, known = period; i < repeatsTo; i += known, known *= 2)
    weights.copyWithin(i * count, (i - known) * count, (Math.min(i + known, repeatsTo) - known) * count);
  return { count, first, weights };
}

export type Resampling = Readonly<Record<Axis, Taps>>;

/** The x pass is the dearer one, so it runs on whichever plane has fewer rows. */
export function resample(work: Workspace, source: Plane, taps: Resampling): Plane {
  const [first, second]: Axis[] = taps.y.first.length < source.height ? ["y", "x"] : ["x", "y"];
  return work.scope(() => work.resample(work.resample(source, first, taps[first]), second, taps[second]));
}

/** By `kernel`, or else by the mean over each target pixel's area. */
export function resize(work: Workspace, source: Plane, size: Size, kernel?: Kernel): Plane {
  const along = (from: number, to: number): Taps => tapsOf(kernel ?? area(from / to), from, to);
  return resample(work, source, { x: along(source.width, size.width), y: along(source.height, size.height) });
}

/** Up to this radius, taps in a formula are quicker than a table. */
const SHORT_BLUR = 4;

function blurAlong(source: Operand, sigma: number, dx: number, dy: number): Formula {
  const kernel = gaussian(sigma);
  const weights = Array.from({ length: Math.max(1, Math.round(2.2 * sigma)) }, (_, i) =>
    kernel.weight(i + 1),
  );
  const total = weights.reduce((sofar, weight) => sofar + 2 * weight, 1);
  const pairs = weights.map((weight, i) => {
    const [before, after] = [-i - 1, i + 1].map((by) => shift(source, by * dx, by * dy));
    return f`${weight / total} * (${before} + ${after})`;
  });
  return sum([f`${1 / total} * ${source}`, ...pairs]);
}

/** A Gaussian blur, into a new plane. */
export function blur(work: Workspace, source: Plane, sigma: number): Plane {
  if (2.2 * sigma > SHORT_BLUR + 0.5) return resize(work, source, source, gaussian(sigma));
  return work.scope(() => work.plane(blurAlong(work.plane(blurAlong(source, sigma, 0, 1)), sigma, 1, 0)));
}
