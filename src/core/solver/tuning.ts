/**
 * Each setting as a power law of what was measured in the input: its value where every measure is 1, then an
 * exponent for each measure. `npm run fit` finds the numbers.
 */
export type Tuning<Name extends string = string> = Readonly<Record<Name, readonly number[]>>;

export type Settings<Of extends Tuning> = Readonly<Record<keyof Of, number>>;

export function settingsAt<Of extends Tuning>(tuning: Of, measures: readonly number[]): Settings<Of> {
  const valueOf = ([base, ...exponents]: readonly number[]): number =>
    exponents.reduce((value, exponent, index) => value * measures[index] ** exponent, base);
  return Object.fromEntries(
    Object.entries(tuning).map(([name, law]) => [name, valueOf(law)]),
  ) as Settings<Of>;
}

/** From `first` at step 0 to `last` at the final step, by equal ratios. */
export function annealed(first: number, last: number, step: number, steps: number): number {
  return first * (last / first) ** (steps > 1 ? step / (steps - 1) : 1);
}
