// The operations for which WebAssembly has no instruction.
import { type Code, f32x4, i32, i32x4, v128 } from "./encoding";

export interface Emitter {
  /** Computes a vector now, and returns code that reads it. */
  keep(value: Code): Code;
  constant(value: number): Code;
}

const { add, subtract, multiply, divide, min, max } = f32x4;

/** Adding it rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER = 1.5 * 2 ** 23;
const MANTISSA_BITS = i32.constant(23);
/** ln 2 in two parts; the first has few enough bits that its multiples are exact. */
const LN2_HIGH = 355 / 512;
const LN2_LOW = Math.LN2 - LN2_HIGH;
/** e^r on ±ln 2 / 2, interpolated at Chebyshev nodes: within 3e-7. */
const EXP_POLYNOMIAL = [1, 1, 0.49999372, 0.16666577, 0.041875644, 0.0083631731];

function polynomial(emit: Emitter, x: Code, coefficients: readonly number[]): Code {
  return coefficients
    .map((value) => emit.constant(value))
    .reduceRight((rest, next) => add(multiply(rest, x), next));
}

/** Zero where the result would be subnormal, which is slow on some processors. */
export function exp(emit: Emitter, x: Code): Code {
  const capped = emit.keep(max(min(x, emit.constant(88)), emit.constant(-87)));
  const rounded = emit.keep(add(multiply(capped, emit.constant(Math.LOG2E)), emit.constant(ROUNDER)));
  const power = emit.keep(subtract(rounded, emit.constant(ROUNDER)));
  const coarse = subtract(capped, multiply(power, emit.constant(LN2_HIGH)));
  const rest = emit.keep(subtract(coarse, multiply(power, emit.constant(LN2_LOW))));
  const result = i32x4.add(polynomial(emit, rest, EXP_POLYNOMIAL), i32x4.shiftLeft(rounded, MANTISSA_BITS));
  return v128.and(result, f32x4.less(emit.constant(-87), x));
}

/** Splits x into a power of two and a mantissa m near 1; ln m = 2 artanh((m - 1) / (m + 1)). */
export function log(emit: Emitter, x: Code): Code {
  const power = emit.keep(i32x4.shiftRight(i32x4.subtract(x, emit.constant(Math.SQRT1_2)), MANTISSA_BITS));
  const mantissa = emit.keep(i32x4.subtract(x, i32x4.shiftLeft(power, MANTISSA_BITS)));
  const ratio = emit.keep(divide(subtract(mantissa, emit.constant(1)), add(mantissa, emit.constant(1))));
  const series = polynomial(emit, emit.keep(multiply(ratio, ratio)), [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9]);
  return add(multiply(ratio, series), multiply(f32x4.fromIntegers(power), emit.constant(Math.LN2)));
}

export interface GatheredPlane {
  readonly address: Code;
  readonly stride: Code;
  readonly lastX: Code;
  readonly lastY: Code;
}

export function gather(emit: Emitter, plane: GatheredPlane, x: Code, y: Code): Code {
  const index = (position: Code, last: Code): Code => {
    const whole = f32x4.floor(min(last, max(emit.constant(0), position)));
    return i32x4.subtract(add(whole, emit.constant(ROUNDER)), emit.constant(ROUNDER));
  };
  const rows = i32x4.add(plane.address, i32x4.multiply(index(y, plane.lastY), plane.stride));
  const addresses = emit.keep(i32x4.add(rows, i32x4.shiftLeft(index(x, plane.lastX), i32.constant(2))));
  const first = v128.loadSplat(i32x4.lane(addresses, 0), 0);
  return [1, 2, 3].reduce((vector, lane) => v128.loadLane(i32x4.lane(addresses, lane), vector, lane), first);
}
