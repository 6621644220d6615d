// The paper's solver and the general system in float64, straight from their definitions.
import { type Grid, gridOf } from "./operations";

/** For each pixel, its neighbours along one axis as [index, weight], itself included. */
export type Neighbours = [index: number, weight: number][][];

function neighboursBy(
  guide: Grid[],
  axis: "x" | "y",
  sigmaXy: number,
  sigmaR: number,
  weightAt,
  reach: number,
): Neighbours {
  const [{ width, height }] = guide;
  const [stride, length] = axis === "x" ? [1, width] : [width, height];
  const stepTo = (i: number) => {
    const jump = guide.reduce((sum, { data }) => sum + (data[i] - data[i - stride]) ** 2, 0);
    return Math.sqrt(1 + (sigmaXy / sigmaR) ** 2 * jump);
  };
  return Array.from({ length: width * height }, (_, i) => {
    const position = Math.floor(i / stride) % length;
    const found: Neighbours[number] = [[i, 1]];
    for (const side of [-1, 1]) {
      for (let k = side, distance = 0; position + k >= 0 && position + k < length; k += side) {
        distance += stepTo(i + (side > 0 ? k : k + 1) * stride);
        if (distance > reach) break;
        found.push([i + k * stride, weightAt(distance)]);
      }
    }
    return found;
  });
}

export function boxNeighbours(guide: Grid[], { sigmaXy, sigmaR, radius }) {
  const along = (axis) => neighboursBy(guide, axis, sigmaXy, sigmaR, () => 1, radius);
  return { x: along("x"), y: along("y") };
}

export function exponentialNeighbours(guide: Grid[], { sigmaXy, sigmaR }) {
  const weightAt = (distance: number) => Math.exp((-Math.SQRT2 * distance) / sigmaXy);
  const along = (axis) => neighboursBy(guide, axis, sigmaXy, sigmaR, weightAt, Infinity);
  return { x: along("x"), y: along("y") };
}

const pointwise = (like: Grid, at: (i: number) => number) => gridOf(like, (x, y) => at(y * like.width + x));

export function boxMean(values: Grid, windows: Neighbours): Grid {
  return pointwise(
    values,
    (i) => windows[i].reduce((sum, [j]) => sum + values.data[j], 0) / windows[i].length,
  );
}

export function varianceConfidence(values: Grid, box, sigma: number): Grid {
  const smooth = (grid: Grid) => [box.x, box.y, box.x, box.y, box.x, box.y].reduce(boxMean, grid);
  const [mean, meanSquare] = [smooth(values), smooth(pointwise(values, (i) => values.data[i] ** 2))];
  return pointwise(values, (i) =>
    Math.exp(-Math.max(0, meanSquare.data[i] - mean.data[i] ** 2) / (2 * sigma ** 2)),
  );
}

export const HALF_SLOPES = {
  square: (residual: number) => residual,
  charbonnier: (residual: number) => residual / (2 * Math.sqrt(residual ** 2 + 0.001 ** 2)),
};

/** Φ/2 at one pixel, with the right view linear between its pixels and repeated beyond its border. */
export function photometricCost(
  left: Grid[],
  right: Grid[],
  gamma: number,
  i: number,
  disparity: number,
): number {
  const { width } = left[0];
  const position = (i % width) - disparity;
  const [column, fraction] = [Math.floor(position), position - Math.floor(position)];
  return left.reduce((sum, { data }, channel) => {
    const at = (x: number) => right[channel].data[i - (i % width) + Math.min(width - 1, Math.max(0, x))];
    return sum + (gamma / 2) * (data[i] - (1 - fraction) * at(column) - fraction * at(column + 1)) ** 2;
  }, 0);
}

export function descend(
  target: Grid,
  confidence: Grid,
  box,
  halfSlope,
  iterations: number,
  termSlope: (i: number, z: number) => number = () => 0,
): Grid {
  let z = target;
  for (let done = 0; done < iterations; done++) {
    const [old, across] = [z.data, boxMean(z, box.x).data];
    const half = pointwise(z, (i) => {
      const residual = old[i] - target.data[i];
      const pull = (confidence.data[i] / box.x[i].length) * halfSlope(residual);
      const limited = Math.abs(pull) > Math.abs(residual) ? residual : pull;
      return old[i] - 0.99 * (0.99 * (old[i] - across[i]) + limited + termSlope(i, old[i]));
    });
    const down = boxMean(half, box.y).data;
    z = pointwise(z, (i) => half.data[i] - 0.99 * 0.99 * (half.data[i] - down[i]));
  }
  return z;
}

/** Solves (λ(D − Wx − Wy) + C) z = C t by Gaussian elimination, with `tie` added between adjacent pixels. */
export function solveDirectly(target: Grid, confidence: Grid, neighbours, lambda: number, tie: number): Grid {
  const { width, data } = target;
  const count = data.length;
  const rows = Array.from(data, (value, i) => {
    const row = new Float64Array(count + 1);
    const adjacent = [i - width, i + width, i % width > 0 ? i - 1 : -1, (i + 1) % width > 0 ? i + 1 : -1];
    const ties = adjacent.filter((j) => j >= 0 && j < count).map((j) => [j, tie]);
    for (const [j, weight] of [...neighbours.x[i], ...neighbours.y[i], ...ties]) {
      row[i] += lambda * weight;
      row[j] -= lambda * weight;
    }
    row[i] += confidence.data[i];
    row[count] = confidence.data[i] * value;
    return row;
  });
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      if (factor !== 0) for (let j = i; j <= count; j++) row[j] -= factor * pivot[j];
    }
  });
  return pointwise(target, (i) => rows[i][count] / rows[i][i]);
}
