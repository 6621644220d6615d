import type { Size } from "../../model/raster";
import { parse, type Syntax } from "./parse";

/** One channel of float32 that lives on an engine. */
export type Plane = Size;

/** What every engine must be able to compute. A comparison gives 1 or 0; `select` tests for non-zero. */
export const OPERATIONS = {
  add: 2,
  subtract: 2,
  multiply: 2,
  divide: 2,
  min: 2,
  max: 2,
  less: 2,
  atMost: 2,
  equal: 2,
  negate: 1,
  abs: 1,
  sqrt: 1,
  floor: 1,
  exp: 1,
  log: 1,
  select: 3,
} as const;
export type Operation = keyof typeof OPERATIONS;

/**
 * A value for each pixel, not yet computed. Engines compile it into one fused pass. A solve builds thousands of
 * these, so all have the same fields, which JavaScript reads far more quickly than several shapes.
 */
export interface Formula {
  readonly op: "literal" | "uniform" | "x" | "y" | "tap" | "gather" | Operation;
  readonly args: readonly Formula[];
  /** Of a literal or a uniform. */
  readonly value: number;
  /** Of a tap or a gather. */
  readonly plane: Plane | undefined;
  /** Of a tap. */
  readonly dx: number;
  readonly dy: number;
}

export type Operand = Formula | Plane | number;

const NONE: readonly Formula[] = [];

function node(op: Formula["op"], args = NONE, value = NaN, plane?: Plane, dx = 0, dy = 0): Formula {
  return { op, args, value, plane, dx, dy };
}

export function toFormula(operand: Operand): Formula {
  if (typeof operand === "number") return node("uniform", NONE, operand);
  return "op" in operand ? operand : node("tap", NONE, NaN, operand);
}

const SHORTHANDS: Readonly<Record<string, (...args: Formula[]) => Formula>> = {
  square: (value) => node("multiply", [value, value]),
  clamp: (value, low, high) => f`min(max(${value}, ${low}), ${high})`,
  mix: (from, to, share) => f`${from} + (${to} - ${from}) * ${share}`,
  pow: (base, power) => f`exp(${power} * log(${base}))`,
};

type Template = (operands: readonly Formula[]) => Formula;

const always = (formula: Formula) => () => formula;

/** Resolves the names once, so that a use only puts in its operands. */
function templateOf(syntax: Syntax): Template {
  if ("slot" in syntax) return (operands) => operands[syntax.slot];
  if ("number" in syntax) return always(node("literal", NONE, syntax.number));
  const { name } = syntax;
  const args = syntax.args.map(templateOf);
  if ((name === "x" || name === "y") && args.length === 0) return always(node(name));
  const shorthand = SHORTHANDS[name];
  if (shorthand?.length === args.length)
    return (operands) => shorthand(...args.map((part) => part(operands)));
  const op = name as Operation;
  if (OPERATIONS[op] !== args.length)
    throw new SyntaxError(`Formulas have no ${name} of ${args.length} arguments.`);
  const [a, b, c] = args;
  if (c) return (operands) => node(op, [a(operands), b(operands), c(operands)]);
  return b ? (operands) => node(op, [a(operands), b(operands)]) : (operands) => node(op, [a(operands)]);
}

const templates = new WeakMap<TemplateStringsArray, Template>();

/**
 * Writes a formula: f`${weight} / (1 + square(${z} - ${target}))`.
 *
 * It has + - * /, comparisons, `a ? b : c`, the pixel's `x` and `y`, and the functions in OPERATIONS and
 * SHORTHANDS. An interpolated number can change from call to call without a new compilation.
 */
export function f(text: TemplateStringsArray, ...operands: Operand[]): Formula {
  let template = templates.get(text);
  if (!template) templates.set(text, (template = templateOf(parse(text))));
  return template(operands.map(toFormula));
}

/** The operand's value at (x + dx, y + dy), for whole offsets. Planes repeat their border. */
export function shift(operand: Operand, dx: number, dy: number): Formula {
  return shifted(toFormula(operand), dx, dy);
}

/** `moved` keeps shared parts shared. */
function shifted(part: Formula, dx: number, dy: number, moved?: Map<Formula, Formula>): Formula {
  const { op, args, plane } = part;
  if (op === "tap") return node(op, NONE, NaN, plane, part.dx + dx, part.dy + dy);
  if (op === "literal" || op === "uniform") return part;
  const known = moved ?? new Map<Formula, Formula>();
  let result = known.get(part);
  if (result) return result;
  if (op === "x" || op === "y") result = f`${part} + ${op === "x" ? dx : dy}`;
  else
    result = node(
      op,
      args.map((argument) => shifted(argument, dx, dy, known)),
      NaN,
      plane,
    );
  known.set(part, result);
  return result;
}

/** The pixel (floor(x), floor(y)) of a plane of any size, clamped to its border. */
export function gather(plane: Plane, x: Operand, y: Operand = f`y`): Formula {
  return node("gather", [toFormula(x), toFormula(y)], NaN, plane);
}

function fold(op: Operation, operands: readonly Operand[]): Formula {
  return operands.map(toFormula).reduce((left, right) => node(op, [left, right]));
}

export const sum = (operands: readonly Operand[]): Formula => fold("add", operands);
export const least = (operands: readonly Operand[]): Formula => fold("min", operands);
export const greatest = (operands: readonly Operand[]): Formula => fold("max", operands);
