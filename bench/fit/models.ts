// What each table of settings is fitted on.
import { fillFromBackground } from "../../src/core/metrics/background";
import type { Region, Size } from "../../src/core/raster";
import type { Preset } from "../../src/core/tasks/declaration";
import { measureFilling } from "../../src/core/tasks/fill/best";
import type { Measured } from "../../src/core/tasks/fitted";
import { measureRefining } from "../../src/core/tasks/refine/best";
import type { Job } from "../../src/core/tasks/task";
import { measureBest } from "../../src/core/tasks/upsample/best";
import { measureFast } from "../../src/core/tasks/upsample/fast";
import { type Case, withDepth } from "../accuracy/data";
import { seededRandom, withNoise, wobbled } from "../accuracy/degrade";
import * as cases from "../accuracy/depth-cases";
import { flawedPairs, FLAWS, withoutRight } from "../accuracy/flawed-pairs";
import type { Priorities } from "./loss";

export interface Group {
  readonly name: string;
  readonly weight: number;
  readonly cases: readonly Case[];
}

export interface Model {
  /** Its settings are those that this file names. */
  readonly file: string;
  readonly preset: Preset;
  readonly priorities: Priorities;
  measure(job: Job): Measured;
  groups(): Promise<Group[]>;
  /** Absent if cases are fitted whole. */
  patch?(size: Size, random: () => number): Region;
}

function squareOf(side: number) {
  return ({ width, height }: Size, random: () => number): Region => {
    const size = {
      width: Math.min(width, width > 1000 ? 1.5 * side : side),
      height: Math.min(height, width > 1000 ? 1.5 * side : side),
    };
    const start = (room: number) => 16 * Math.floor((random() * room) / 16);
    return { x: start(width - size.width), y: start(height - size.height), ...size };
  };
}

async function upsamplingGroups(): Promise<Group[]> {
  const groups = [
    { name: "noisy", weight: 1.6, cases: await cases.noisyUpsampling() },
    { name: "clean", weight: 0.7, cases: await cases.cleanUpsampling() },
  ];
  for (const [factor, noise] of [
    [2, 0.01],
    [3, 0.04],
    [4, 0],
    [8, 0.003],
    [8, 0.02],
  ]) {
    const all = await cases.stereoUpsampling(factor, noise);
    groups.push({ name: `stereo ×${factor} ${noise}`, weight: 0.25, cases: all });
  }
  for (const factor of [2, 3, 5, 8]) {
    groups.push({ name: `picked ×${factor}`, weight: 0.25, cases: await cases.pickedUpsampling(factor) });
  }
  return groups;
}

/** Beside the matcher's maps: a noisy sensor's, and a network's, which are blurred and a little bent. */
async function refiningGroups(withRight: boolean): Promise<Group[]> {
  const truths = await cases.truthRefining(withRight);
  const noisy = truths.map((one, seed) =>
    withDepth(one, withNoise(wobbled(fillFromBackground(one.truth), 1, seed), 0.5, 1)),
  );
  const blurred: Group[] = [];
  for (const [factor, bend] of cases.BLURS) {
    const all = await cases.blurredRefining(withRight, factor, bend);
    blurred.push({ name: `blurred ×${factor} ${bend}`, weight: withRight ? 0.1 : 0.25, cases: all });
  }
  const flawed: Group[] = [];
  for (const [name, flaw] of Object.entries(FLAWS)) {
    const pairs = await flawedPairs(await cases.matcherRefining(true), flaw);
    flawed.push({ name, weight: withRight ? 0.3 : 0.2, cases: withRight ? pairs : pairs.map(withoutRight) });
  }
  return [
    { name: "matcher", weight: 1, cases: await cases.matcherRefining(withRight) },
    ...flawed,
    { name: "sensor", weight: 0.15, cases: noisy },
    ...blurred,
    { name: "enlarged", weight: withRight ? 0.25 : 0.5, cases: await cases.enlargedRefining(withRight) },
    ...(withRight ? [{ name: "authors", weight: 0.4, cases: await cases.authorsRefining() }] : []),
  ];
}

async function fillingGroups(): Promise<Group[]> {
  const random = seededRandom(1);
  const matcher = await cases.matcherRefining(false);
  const keeping = (keeps: (one: Case, pixel: number) => boolean) =>
    matcher.map((one) =>
      withDepth(
        one,
        { ...one.truth, data: one.truth.data.map((value, pixel) => (keeps(one, pixel) ? value : NaN)) },
        "fill",
      ),
    );
  return [
    { name: "1 %", weight: 1, cases: await cases.sparseFilling() },
    { name: "plane", weight: 0.2, cases: [cases.slantedPlane("fill")] },
    { name: "0.2 %", weight: 0.25, cases: keeping(() => random() < 0.002) },
    { name: "5 %", weight: 0.25, cases: keeping(() => random() < 0.05) },
    {
      name: "holes",
      weight: 0.3,
      cases: keeping((one, pixel) => !Number.isNaN(one.request.inputs.depth?.data[pixel])),
    },
  ];
}

const upsample = {
  groups: upsamplingGroups,
  priorities: { rmse: 1, mae: 0.3, bad: 0 },
  patch: squareOf(256),
};
const refine = { preset: "best", measure: measureRefining } as const;

export const MODELS: Readonly<Record<string, Model>> = {
  upsample: { ...upsample, file: "upsample/best.json", preset: "best", measure: measureBest },
  "upsample-fast": { ...upsample, file: "upsample/fast.json", preset: "fast", measure: measureFast },
  "refine-alone": {
    ...refine,
    file: "refine/alone.json",
    groups: () => refiningGroups(false),
    priorities: { rmse: 1.5, mae: 1, bad: 1 },
  },
  "refine-matched": {
    ...refine,
    file: "refine/matched.json",
    groups: () => refiningGroups(true),
    priorities: { rmse: 1, mae: 1, bad: 1 },
  },
  fill: {
    file: "fill/best.json",
    preset: "best",
    measure: measureFilling,
    groups: fillingGroups,
    priorities: { rmse: 2, mae: 1.2, bad: 0.6 },
  },
};
