/** A 4×4 matrix, row by row, that rotates a point and then moves it. Survives JSON. */
export type Transform = readonly number[];

export type Point = [x: number, y: number, z: number];

export const IDENTITY: Transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** `rotation` is a 3×3 matrix, row by row. */
export function transformOf(
  rotation: readonly number[],
  [x, y, z]: readonly number[] = [0, 0, 0],
): Transform {
  const [a, b, c, d, e, f, g, h, i] = rotation;
  return [a, b, c, x, d, e, f, y, g, h, i, z, 0, 0, 0, 1];
}

export function translationBy(offset: readonly number[]): Transform {
  return transformOf([1, 0, 0, 0, 1, 0, 0, 0, 1], offset);
}

export function translationOf(transform: Transform): Point {
  return [transform[3], transform[7], transform[11]];
}

/** The quaternion is w, x, y, z. One that is not of length 1 gives a matrix that `findFlaw` rejects. */
export function fromQuaternion([w, x, y, z]: readonly number[], translation: readonly number[]): Transform {
  const squared = w * w + x * x + y * y + z * z;
  // Files round their quaternions, often to four digits.
  const scale = Math.abs(squared - 1) < 0.02 ? 1 / squared : 1;
  const rotation = [
    [w * w + x * x - y * y - z * z, 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), w * w - x * x + y * y - z * z, 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z],
  ];
  return transformOf(
    rotation.flat().map((value) => value * scale),
    translation,
  );
}

/** The vector lies along the axis, and its length is the angle in radians. */
export function fromAxisAngle(vector: readonly number[], translation: readonly number[]): Transform {
  const angle = Math.hypot(...vector);
  const axis = vector.map((part) => (angle > 0 ? (part * Math.sin(angle / 2)) / angle : 0));
  return fromQuaternion([Math.cos(angle / 2), ...axis], translation);
}

/** The pose of a camera whose y is up and whose z is backward, as in OpenGL, with y down and z forward. */
export function fromOpenGl(pose: Transform): Transform {
  return pose.map((value, at) => (at < 12 && (at % 4 === 1 || at % 4 === 2) ? -value : value));
}

/** The matrix product: the last transform acts first. */
export function compose(...transforms: readonly Transform[]): Transform {
  return transforms.reduce((a, b) =>
    IDENTITY.map((_, at) => {
      const [row, column] = [at - (at % 4), at % 4];
      return [0, 1, 2, 3].reduce((sum, k) => sum + a[row + k] * b[4 * k + column], 0);
    }),
  );
}

function determinantOf([a, b, c, , d, e, f, , g, h, i]: Transform): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** Not by transposing, as a rotation from a file is only nearly orthogonal. */
export function invert(transform: Transform): Transform {
  const [a, b, c, x, d, e, f, y, g, h, i, z] = transform;
  const adjugate = [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ];
  const determinant = determinantOf(transform);
  const rotation = adjugate.flat().map((value) => value / determinant);
  return compose(transformOf(rotation), translationBy([-x, -y, -z]));
}

/** Takes a point from one camera's frame to another's. Both poses are camera to world. */
export function between(from: Transform, to: Transform): Transform {
  return compose(invert(to), from);
}

/** The pose a `share` of the way from one to the next, turning at a steady rate by less than a half turn. */
export function interpolate(from: Transform, to: Transform, share: number): Transform {
  const step = between(to, from);
  const axis = [step[9] - step[6], step[2] - step[8], step[4] - step[1]];
  const length = Math.hypot(...axis);
  const angle = Math.atan2(length, step[0] + step[5] + step[10] - 1);
  const turn = axis.map((part) => (length > 0 ? (part * angle * share) / length : 0));
  const move = translationOf(step).map((part) => part * share);
  return compose(from, fromAxisAngle(turn, move));
}

export function transformPoint(m: Transform, x: number, y: number, z: number, out: Point = [0, 0, 0]): Point {
  out[0] = m[0] * x + m[1] * y + m[2] * z + m[3];
  out[1] = m[4] * x + m[5] * y + m[6] * z + m[7];
  out[2] = m[8] * x + m[9] * y + m[10] * z + m[11];
  return out;
}

/** Trackers let a rotation drift by about a thousandth. */
const TOLERANCE = 0.02;

/** Why the matrix is not a rigid motion, as the end of a sentence that begins with its name. */
export function findFlaw(m: Transform): string | undefined {
  if (!m.every(Number.isFinite)) return "holds a value that is not a finite number";
  const determinant = determinantOf(m);
  if (Math.abs(determinant) < 1e-9) return "is singular";
  if (m.slice(12).some((value, at) => Math.abs(value - IDENTITY[12 + at]) > 1e-4))
    return "does not end in the row 0 0 0 1, and may be transposed";
  for (const a of [0, 4, 8])
    for (const b of [0, 4, 8])
      if (Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2] - Number(a === b)) > TOLERANCE)
        return "scales or shears, where it should only rotate and move";
  return determinant < 0 ? "mirrors, where it should only rotate and move" : undefined;
}

/** The same motion in another unit of length, of which `factor` make up the present one. */
export const rescale = (transform: Transform, factor: number): Transform =>
  transform.map((value, at) => (at < 12 && at % 4 === 3 ? value * factor : value));
