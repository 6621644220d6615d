// The loops of scoring, over a block of a result and its truth. Each adds to the float64 sums at `sums`, in the
// order that src/evaluation/scores.ts reads them.

function add(sums: usize, index: i32, value: f64): void {
  const at = sums + 8 * index;
  store<f64>(at, load<f64>(at) + value);
}

export function sumErrors(result: usize, truth: usize, length: i32, channels: i32, sums: usize): void {
  let known = 0;
  let compared = 0;
  let bad05 = 0;
  let bad1 = 0;
  let bad2 = 0;
  let bad4 = 0;
  let outliers = 0;
  let errors: f64 = 0;
  let squares: f64 = 0;
  for (let i = 0; i < length; i += channels) {
    let size = abs<f64>(load<f32>(truth + 4 * i));
    if (!(size < Infinity)) continue;
    known++;
    let error = abs<f64>(<f64>load<f32>(result + 4 * i) - load<f32>(truth + 4 * i));
    for (let channel = i + 1; channel < i + channels; channel++) {
      const expected = <f64>load<f32>(truth + 4 * channel);
      const difference = load<f32>(result + 4 * channel) - expected;
      error = sqrt(error * error + difference * difference);
      size = sqrt(size * size + expected * expected);
    }
    if (!(error < Infinity)) continue;
    compared++;
    errors += error;
    squares += error * error;
    if (error <= 0.5) continue;
    bad05++;
    bad1 += i32(error > 1);
    bad2 += i32(error > 2);
    bad4 += i32(error > 4);
    outliers += i32(error > 3) & i32(20 * error > size);
  }
  add(sums, 0, known);
  add(sums, 1, compared);
  add(sums, 2, errors);
  add(sums, 3, squares);
  add(sums, 4, bad05);
  add(sums, 5, bad1);
  add(sums, 6, bad2);
  add(sums, 7, bad4);
  add(sums, 8, outliers);
}

/** After its ten sums come the pixels, errors and relative errors of each band: the truth's bits >> `bandShift`. */
export function sumRatios(result: usize, truth: usize, length: i32, bandShift: i32, sums: usize): void {
  let logged = 0;
  let delta1 = 0;
  let delta2 = 0;
  let delta3 = 0;
  let squares: f64 = 0;
  let logs: f64 = 0;
  let logSizes: f64 = 0;
  let logSquares: f64 = 0;
  let inverses: f64 = 0;
  let inverseSquares: f64 = 0;
  for (let i = 0; i < length; i++) {
    const expected = <f64>load<f32>(truth + 4 * i);
    const actual = <f64>load<f32>(result + 4 * i);
    const error = abs(actual - expected);
    if (!(expected > 0 && error < Infinity)) continue;
    const relative = error / expected;
    const band = sums + 80 + 24 * (load<i32>(truth + 4 * i) >> bandShift);
    store<f64>(band, load<f64>(band) + 1);
    store<f64>(band, load<f64>(band, 8) + error, 8);
    store<f64>(band, load<f64>(band, 16) + relative, 16);
    squares += error * relative;
    if (!(actual > 0)) continue;

    logged++;
    const total = actual + expected;
    // log(a / b) = 2 atanh((a − b) / (a + b)). Within a factor of 1.25, five terms give ten digits.
    const isClose = 9 * error < total;
    const t = (actual - expected) / total;
    const tt = t * t;
    const log = isClose
      ? t * (2 + tt * (2.0 / 3 + tt * (2.0 / 5 + tt * (2.0 / 7 + tt * (2.0 / 9)))))
      : Math.log(actual / expected);
    logs += log;
    logSizes += abs(log);
    logSquares += log * log;
    const inverse = relative / actual;
    inverses += inverse;
    inverseSquares += inverse * inverse;
    // max / min < f is (f + 1) · error < (f − 1) · total.
    delta1 += i32(isClose);
    delta2 += i32(41 * error < 9 * total);
    delta3 += i32(189 * error < 61 * total);
  }
  add(sums, 0, logged);
  add(sums, 1, delta1);
  add(sums, 2, delta2);
  add(sums, 3, delta3);
  add(sums, 4, squares);
  add(sums, 5, logs);
  add(sums, 6, logSizes);
  add(sums, 7, logSquares);
  add(sums, 8, inverses);
  add(sums, 9, inverseSquares);
}

/** Writes the indices of the pixels whose neighbour `step` further on is over `ratio` apart in either map. */
export function findSteps(
  result: usize,
  truth: usize,
  length: i32,
  step: i32,
  ratio: f32,
  found: usize,
): i32 {
  const least = f32x4.splat(ratio);
  let count = 0;
  for (let i = 0; i < length; i += 4) {
    const a = v128.load(truth + 4 * i);
    const b = v128.load(truth + 4 * (i + step));
    const c = v128.load(result + 4 * i);
    const d = v128.load(result + 4 * (i + step));
    const inTruth = v128.or(f32x4.gt(a, f32x4.mul(least, b)), f32x4.gt(b, f32x4.mul(least, a)));
    const inResult = v128.or(f32x4.gt(c, f32x4.mul(least, d)), f32x4.gt(d, f32x4.mul(least, c)));
    const known = v128.and(f32x4.eq(a, a), f32x4.eq(b, b));
    for (let lanes = i32x4.bitmask(v128.and(known, v128.or(inTruth, inResult))); lanes; lanes &= lanes - 1)
      if (i + ctz(lanes) < length) store<i32>(found + 4 * count++, i + ctz(lanes));
  }
  return count;
}
