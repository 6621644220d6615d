import { type Plane, type Formula, type Operand, type Operation, OPERATIONS, toFormula } from "./formula";

/** WebGPU's default number of storage buffers in a stage. Every engine is held to it. */
export const MAX_PLANES_IN_A_PASS = 8;

/** `args` are indices of earlier steps; `plane` and `slot` index the lists of a Pass. */
export type Step =
  | { readonly op: "literal"; readonly value: number }
  | { readonly op: "uniform"; readonly slot: number }
  | { readonly op: "x" | "y" }
  | { readonly op: "tap"; readonly plane: number; readonly slot: number }
  | { readonly op: "gather"; readonly plane: number; readonly args: readonly number[] }
  | { readonly op: Operation; readonly args: readonly number[] };

export const argsOf = (step: Step): readonly number[] => ("args" in step ? step.args : []);

/** Formulas as straight-line code, free of the planes, offsets and numbers of any one use. */
export interface Program {
  /** Equal keys mean equal code. */
  readonly key: string;
  readonly steps: readonly Step[];
  readonly outputs: readonly number[];
}

export interface Tap {
  readonly plane: number;
  readonly dx: number;
  readonly dy: number;
}

/** A program, and what to run it on. */
export interface Pass {
  readonly program: Program;
  readonly planes: readonly Plane[];
  readonly taps: readonly Tap[];
  readonly uniforms: readonly number[];
}

const OPS = ["literal", "uniform", "x", "y", "tap", "gather", ...Object.keys(OPERATIONS)] as Formula["op"][];
const CODES = new Map(OPS.map((op, code) => [op, code]));

/** Each node of a formula is written down as these many numbers: its operation's code, and three that it takes. */
const NODE = 4;

const asFloat = new Float32Array(1);
const asHalves = new Uint16Array(asFloat.buffer);

function stepOf(op: Formula["op"], a: number, b: number, c: number, stepAt: readonly number[]): Step {
  switch (op) {
    case "literal":
      asHalves[0] = a;
      asHalves[1] = b;
      return { op, value: asFloat[0] };
    case "uniform":
      return { op, slot: a };
    case "x":
    case "y":
      return { op };
    case "tap":
      return { op, plane: a, slot: b };
    case "gather":
      return { op, plane: c, args: [stepAt[a], stepAt[b]] };
    default:
      return { op, args: [stepAt[a], stepAt[b], stepAt[c]].slice(0, OPERATIONS[op]) };
  }
}

/** Makes one step of all the nodes that compute the same. */
function programOf(nodes: readonly number[], roots: readonly number[]): Program {
  const steps: Step[] = [];
  const stepAt: number[] = [];
  const stepOfText = new Map<string, number>();
  for (let at = 0; at < nodes.length; at += NODE) {
    const code = nodes[at];
    const step = stepOf(OPS[code], nodes[at + 1], nodes[at + 2], nodes[at + 3], stepAt);
    const args = argsOf(step);
    const text = String.fromCharCode(
      code,
      args[0] ?? nodes[at + 1],
      args[1] ?? nodes[at + 2],
      args[2] ?? nodes[at + 3],
    );
    const index = stepOfText.get(text) ?? steps.push(step) - 1;
    stepOfText.set(text, index);
    stepAt.push(index);
  }
  const outputs = roots.map((root) => stepAt[root]);
  return { key: `${outputs.join()} ${[...stepOfText.keys()].join("")}`, steps, outputs };
}

/** By their nodes. The code can write only so many formulas, so this stays small. */
const programs = new Map<string, Program>();

/** Flattens formulas into one pass that computes each shared part once. */
export function toPass(operands: readonly Operand[]): Pass {
  const planes: Plane[] = [];
  const taps: Tap[] = [];
  const uniforms: number[] = [];
  const nodes: number[] = [];
  const indices = new Map<Formula, number>();

  function planeIndex(plane: Plane): number {
    const index = planes.indexOf(plane);
    return index < 0 ? planes.push(plane) - 1 : index;
  }

  function tapIndex(plane: number, dx: number, dy: number): number {
    for (let i = 0; i < taps.length; i++)
      if (taps[i].plane === plane && taps[i].dx === dx && taps[i].dy === dy) return i;
    return taps.push({ plane, dx, dy }) - 1;
  }

  function visit(node: Formula): number {
    const known = indices.get(node);
    if (known !== undefined) return known;
    const { op, args, plane } = node;
    const source = plane ? planeIndex(plane) : 0;
    let a = args.length > 0 ? visit(args[0]) : source;
    let b = args.length > 1 ? visit(args[1]) : 0;
    const c = args.length > 2 ? visit(args[2]) : source;
    if (op === "tap") b = tapIndex(source, node.dx, node.dy);
    else if (op === "uniform") a = uniforms.push(node.value) - 1;
    else if (op === "literal") {
      asFloat[0] = node.value;
      a = asHalves[0];
      b = asHalves[1];
    }
    const index = indices.size;
    indices.set(node, index);
    nodes.push(CODES.get(op)!, a, b, c);
    return index;
  }

  const roots = operands.map((operand) => visit(toFormula(operand)));
  if (planes.length + roots.length > MAX_PLANES_IN_A_PASS) {
    throw new RangeError(
      `A pass may read and write ${MAX_PLANES_IN_A_PASS} planes in all. Split the formula.`,
    );
  }
  const text = `${roots.join()} ${String.fromCharCode.apply(null, nodes)}`;
  let program = programs.get(text);
  if (!program) programs.set(text, (program = programOf(nodes, roots)));
  return { program, planes, taps, uniforms };
}
