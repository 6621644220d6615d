import type { Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Formula } from "../compute/formula/formula";
import type { Raster } from "../model/raster";
import type { Exposure } from "./exposure";
import { blur } from "./resample";
import { jumpsOf, type PerAxis } from "./transform";

export interface View {
  readonly picture: Raster;
  readonly exposure: Exposure;
}

export interface GuideOptions {
  /** If given, RGB becomes luma and chroma, with this gain on the chroma. Other bands share one unit. */
  readonly chroma?: number;
  /** The σ of a Gaussian that takes out the sensor's noise. */
  readonly blur?: number;
  /** Gives a dim picture the contrast that fitted settings expect. */
  readonly lift?: boolean;
  /** From 0 to 1: how much more contrast counts in shadows, and less in highlights. That at middle grey stays. */
  readonly shadows?: number;
}

/** Highlights keep their edges up to twice white. A missing sample becomes black. */
function exposed(stored: Plane, { black, white }: Exposure, gain: number): Formula {
  return f`(clamp(${stored}, ${black}, ${2 * white - black}) - ${black}) * ${gain / (white - black)}`;
}

const MIDDLE_GREY = 0.4;
/** Added before the root, which would otherwise raise the noise in black without bound. */
const FLARE = 0.03;

function withShadows(value: Formula, share: number): Formula {
  return f`mix(${value}, sqrt(${4 * MIDDLE_GREY} * (${value} + ${FLARE})), ${share})`;
}

function lumaAndChroma([red, green, blue]: readonly Formula[], gain: number): Formula[] {
  const luma = f`0.299 * ${red} + 0.587 * ${green} + 0.114 * ${blue}`;
  return [luma, f`${0.713 * gain} * (${red} - ${luma})`, f`${0.564 * gain} * (${blue} - ${luma})`];
}

/** As many as fit in one pass, and so all of an RGB picture. */
export const CHANNELS_AT_ONCE = 3;

export function channelGroup(
  work: Workspace,
  picture: Raster,
  exposure: Exposure,
  options: GuideOptions,
  first: number,
  reduce = (plane: Plane) => plane,
): Plane[] {
  const { channels } = exposure;
  const count = Math.min(CHANNELS_AT_ONCE, channels - first);
  const planes = work.scope(() => work.upload(picture, first, count).map(reduce));
  let values = planes.map((plane) => exposed(plane, exposure, options.lift ? exposure.lift : 1));
  const { shadows } = options;
  if (shadows) values = values.map((value) => withShadows(value, shadows));
  if (options.chroma !== undefined && channels === 3) values = lumaAndChroma(values, options.chroma);
  else if (options.chroma !== undefined) values = values.map((value) => f`${value} * ${channels ** -0.5}`);
  work.setAll(planes, values);
  return planes.map((plane) => {
    if (!options.blur) return plane;
    const smooth = blur(work, plane, options.blur);
    work.release(plane);
    return smooth;
  });
}

/** A picture's channels in about 0..1, without its alpha. */
export function guidePlanes(
  work: Workspace,
  picture: Raster,
  exposure: Exposure,
  options: GuideOptions = {},
): Plane[] {
  const planes: Plane[] = [];
  while (planes.length < exposure.channels)
    planes.push(...channelGroup(work, picture, exposure, options, planes.length));
  return planes;
}

/** Adds the squared differences of up to CHANNELS_AT_ONCE planes to `totals`. */
export function addJumps(work: Workspace, group: readonly Plane[], totals?: PerAxis): PerAxis {
  const jumps = jumpsOf(group);
  if (totals) work.setAll([totals.x, totals.y], [f`${totals.x} + ${jumps.x}`, f`${totals.y} + ${jumps.y}`]);
  const [x, y] = totals ? [totals.x, totals.y] : work.planes([jumps.x, jumps.y]);
  return { x, y };
}

/** The squared colour differences of channels that are on the engine already, after a blur. */
export function blurredJumps(work: Workspace, channels: readonly Plane[], sigma: number): PerAxis {
  const add = (channel: Plane, totals?: PerAxis) =>
    work.scope(() => addJumps(work, [blur(work, channel, sigma)], totals));
  const totals = add(channels[0]);
  for (const channel of channels.slice(1)) add(channel, totals);
  return totals;
}

/** The squared colour differences, summed a few channels at a time. Cached: never write to them. */
export function guideJumps(
  work: Workspace,
  picture: Raster,
  exposure: Exposure,
  options: GuideOptions = {},
): PerAxis {
  const [x, y] = work.cached(picture, `jumps ${JSON.stringify([exposure, options])}`, () => {
    const add = (first: number, totals?: PerAxis) =>
      work.scope(() => addJumps(work, channelGroup(work, picture, exposure, options, first), totals));
    const totals = add(0);
    for (let first = CHANNELS_AT_ONCE; first < exposure.channels; first += CHANNELS_AT_ONCE)
      add(first, totals);
    return [totals.x, totals.y];
  });
  return { x, y };
}
