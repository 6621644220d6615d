import type { Paint } from "./paints";
import type { Shape } from "./shapes";
import type { Vector } from "./vector";

export interface Surface {
  readonly gloss: number;
  colour(x: number, y: number, z: number): Vector;
  normal(x: number, y: number, z: number): Vector;
}

export interface Placement {
  readonly at: Vector;
  /** In radians: first `lean` to the right, then `turn` about the vertical. */
  readonly lean?: number;
  readonly turn?: number;
  readonly gloss?: number;
}

const NORMAL_STEP = 1e-5;

/** A painted shape, placed in the room. */
export class Solid implements Surface {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly reach: number;
  readonly gloss: number;
  private readonly axes: Float64Array;

  constructor(
    private readonly shape: Shape,
    private readonly paint: Paint,
    { at, lean = 0, turn = 0, gloss = 0.1 }: Placement,
  ) {
    [this.x, this.y, this.z] = at;
    this.reach = shape.reach;
    this.gloss = gloss;
    const [c, s, C, S] = [Math.cos(lean), Math.sin(lean), Math.cos(turn), Math.sin(turn)];
    this.axes = Float64Array.of(c * C, -s, c * S, s * C, c, s * S, -S, 0, C);
  }

  distance(x: number, y: number, z: number): number {
    return this.inOwnFrame(this.shape.distance, x - this.x, y - this.y, z - this.z);
  }

  colour(x: number, y: number, z: number): Vector {
    return this.inOwnFrame(this.paint, x - this.x, y - this.y, z - this.z);
  }

  normal(x: number, y: number, z: number): Vector {
    const here = this.distance(x, y, z);
    return [
      (this.distance(x + NORMAL_STEP, y, z) - here) / NORMAL_STEP,
      (this.distance(x, y + NORMAL_STEP, z) - here) / NORMAL_STEP,
      (this.distance(x, y, z + NORMAL_STEP) - here) / NORMAL_STEP,
    ];
  }

  private inOwnFrame<Value>(at: (...point: Vector) => Value, x: number, y: number, z: number): Value {
    const m = this.axes;
    return at(m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[8] * z);
  }
}
