// Damped Gauss-Newton on the logarithms of the settings, with finite differences, on new patches each round.
import { settingsAt, type Tuning } from "../../src/core/solver/tuning";
import type { Example, Patch } from "./examples";
import { type Figures, figuresOf, lossOf, type Priorities, stiffnessOf } from "./loss";

export interface Sample {
  readonly example: Example;
  readonly patch: Patch;
  readonly whole: Figures;
}

const NUDGE = 0.08;
/** Curvature needs fewer pixels than the gradient does. */
const EVERY_NTH_PIXEL = 7;
const DAMPING = 0.003;
/** Pulls each exponent towards zero, so that a setting depends on a measure only if that pays. */
const RIDGE = 0.0006;
const LONGEST_MOVE = { base: 0.7, exponent: 0.25 };

const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};

/** The matrix is positive definite, so it needs no pivoting. */
function solveLinear(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const multiple = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((value, column) => (row[column] -= multiple * value));
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** The loss of one sample, with its gradient and curvature by the logarithm of each named setting. */
async function differentiate(
  { example, patch, whole }: Sample,
  tuning: Tuning,
  names: string[],
  priorities: Priorities,
  random: () => number,
) {
  const settings = settingsAt(tuning, example.measures);
  const result = await patch.solve(settings);
  const figures = figuresOf(result, patch.truth);
  const loss = lossOf(figures, whole, priorities);
  const weights = Float32Array.from({ length: Math.floor(result.length / EVERY_NTH_PIXEL) }, (_, k) => {
    const error = result[k * EVERY_NTH_PIXEL] - patch.truth[k * EVERY_NTH_PIXEL];
    return Math.sqrt((EVERY_NTH_PIXEL * stiffnessOf(error, whole, priorities)) / figures.pixels) || 0;
  });
  // A pixel that flips to the other side of an edge says nothing about curvature.
  const cap = 0.3 * Math.sqrt(whole.mse);
  const gradient: number[] = [];
  const columns: Float32Array[] = [];
  for (const name of names) {
    const nudge = random() < 0.5 ? -NUDGE : NUDGE;
    const moved = await patch.solve({ ...settings, [name]: settings[name] * Math.exp(nudge) });
    gradient.push((lossOf(figuresOf(moved, patch.truth), whole, priorities) - loss) / nudge);
    const change = (i: number) => Math.max(-cap, Math.min(cap, moved[i] - result[i]));
    columns.push(weights.map((weight, k) => (weight * change(k * EVERY_NTH_PIXEL)) / nudge));
  }
  return { loss, gradient, curvature: columns.map((a) => columns.map((b) => dot(a, b))) };
}

export interface Round {
  readonly samples: readonly Sample[];
  readonly names: string[];
  readonly priorities: Priorities;
  /** The share of the best step on these samples that is taken. */
  readonly rate: number;
  readonly random: () => number;
}

export async function improve(tuning: Tuning, { samples, names, priorities, rate, random }: Round) {
  const unknowns = names.flatMap((name, setting) => tuning[name].map((_, term) => ({ name, setting, term })));
  const totalWeight = samples.reduce((sum, { example }) => sum + example.weight, 0);
  const downhill = unknowns.map(({ name, term }) => (term > 0 ? -RIDGE * tuning[name][term] : 0));
  const matrix = unknowns.map((a) => unknowns.map((b) => (a === b ? DAMPING * (a.term > 0 ? 2 : 1) : 0)));
  let before = 0;
  for (const sample of samples) {
    const { loss, gradient, curvature } = await differentiate(sample, tuning, names, priorities, random);
    const share = sample.example.weight / totalWeight;
    const factors = [1, ...sample.example.measures.map(Math.log)];
    before += share * loss;
    unknowns.forEach((a, row) => {
      downhill[row] -= share * gradient[a.setting] * factors[a.term];
      unknowns.forEach((b, column) => {
        matrix[row][column] += share * curvature[a.setting][b.setting] * factors[a.term] * factors[b.term];
      });
    });
  }

  const direction = solveLinear(matrix, downhill);
  const moved = (length: number): Tuning => {
    const laws = structuredClone(tuning) as Record<string, number[]>;
    unknowns.forEach(({ name, term }, index) => {
      const longest = term > 0 ? LONGEST_MOVE.exponent : LONGEST_MOVE.base;
      const move = Math.max(-longest, Math.min(longest, length * direction[index]));
      const value = term > 0 ? laws[name][term] + move : laws[name][term] * Math.exp(move);
      laws[name][term] = Number(term > 0 ? value.toFixed(2) : value.toPrecision(3));
    });
    return laws;
  };
  let best = { length: 0, loss: before };
  for (const length of [0.15, 0.4, 1, 2.5, 6]) {
    let loss = 0;
    for (const { example, patch, whole } of samples) {
      const result = await patch.solve(settingsAt(moved(length), example.measures));
      loss += (example.weight / totalWeight) * lossOf(figuresOf(result, patch.truth), whole, priorities);
    }
    if (loss < best.loss) best = { length, loss };
    else if (length > 0.3) break;
  }
  return { tuning: moved(rate * best.length), gain: before - best.loss };
}
