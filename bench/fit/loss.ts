/** Means over the pixels with a true value. `bad` is a smooth stand-in for the share more than 1 off. */
export interface Figures {
  readonly pixels: number;
  readonly mse: number;
  readonly mae: number;
  readonly bad: number;
}

/** How much a per cent of each figure is worth. */
export type Priorities = Readonly<Record<"rmse" | "mae" | "bad", number>>;

/** Keeps a case with hardly any bad pixel from taking over. */
const BAD_FLOOR = 0.02;

export function figuresOf(result: Float32Array, truth: Float32Array): Figures {
  let [pixels, squares, sizes, bad] = [0, 0, 0, 0];
  for (let i = 0; i < truth.length; i++) {
    if (Number.isNaN(truth[i])) continue;
    const square = (result[i] - truth[i]) ** 2;
    pixels++;
    squares += square;
    sizes += Math.sqrt(square);
    bad += (square * square) / (1 + square * square);
  }
  return { pixels, mse: squares / pixels, mae: sizes / pixels, bad: bad / pixels };
}

/** A patch's figures relative to those of its whole case: to first order, a sum of their logarithms. */
export function lossOf(patch: Figures, whole: Figures, { rmse, mae, bad }: Priorities): number {
  return (
    (rmse * patch.mse) / (2 * whole.mse) +
    (mae * patch.mae) / whole.mae +
    (bad * patch.bad) / (whole.bad + BAD_FLOOR)
  );
}

/** The loss's second derivative by one pixel's error, as iteratively reweighted least squares takes it. */
export function stiffnessOf(error: number, whole: Figures, { rmse, mae, bad }: Priorities): number {
  const size = Math.max(Math.abs(error), whole.mae / 2);
  return rmse / whole.mse + mae / (whole.mae * size) + (size < 2 ? bad / (2 * (whole.bad + BAD_FLOOR)) : 0);
}
