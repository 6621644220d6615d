import { type Block, blockOf } from "../../formula/branches";
import { argsOf, type Pass, type Program, type Step } from "../../formula/program";
import { floatBits, type Storage, type Word } from "../storage";
import {
  callNextSpan,
  type Code,
  f32x4,
  get,
  I32,
  i32,
  i32x4,
  kernelModule,
  repeatThenWhile,
  repeatWhile,
  set,
  V128,
  v128,
  when,
} from "./encoding";
import { type Emitter, exp, gather, log } from "./functions";

const [ARGS, BEGIN, END, CURSOR] = [0, 1, 2, 3].map(get);
const PARAMETERS = 4;

/** The layouts that kernels/simd/spans.ts describes. */
const HEADER_WORDS = 6;
const WORDS_PER_POINTER = 3;
const CURSOR_AT = { y: 0, from: 4, to: 8, pointers: 12 };
const EDGE_BYTES = 64;
const SIGN_BIT = 2 ** 31;

/** What a gather needs to know of its plane. */
const FIELDS = {
  address: (plane: Storage): Word => plane,
  stride: ({ stride }: Storage): Word => stride,
  lastX: ({ width }: Storage): Word => floatBits(width - 1),
  lastY: ({ height }: Storage): Word => floatBits(height - 1),
};

/** One word of a kernel's arguments: these bits, or a uniform or a field of a plane by its index. */
type WordSource = number | { readonly of: "uniform" | keyof typeof FIELDS; readonly index: number };

/** Plain data, which can be stored. */
export interface CompiledFormula {
  readonly binary: Uint8Array<ArrayBuffer>;
  readonly scratchBytes: number;
  /** They follow the span cutter's arguments. */
  readonly words: readonly WordSource[];
  readonly gathers: readonly { readonly plane: number; readonly inOwnRow: boolean }[];
}

class KernelWriter implements Emitter {
  readonly locals: number[] = [];
  readonly words: WordSource[] = [];
  /** Run once a call, once a span, and once for every four pixels. */
  readonly perCall: Code[] = [];
  readonly perSpan: Code[] = [];
  readonly perVector: Code[] = [];
  /** Where the step that is being written goes. */
  stage = this.perVector;
  readonly offset = this.local(I32);
  private readonly constants = new Map<number, Code>();

  constructor(readonly pointers: number) {}

  local(type: number): number {
    return PARAMETERS + this.locals.push(type) - 1;
  }

  keep(value: Code, stage = this.stage, type = V128): Code {
    const local = this.local(type);
    stage.push(set(local, value));
    return get(local);
  }

  /** Constants come from memory too: V8 would rebuild an inline one on every turn of the loop. */
  constant(value: number): Code {
    return this.bits(floatBits(value));
  }

  bits(word: number): Code {
    const code = this.constants.get(word) ?? this.splat(word);
    this.constants.set(word, code);
    return code;
  }

  splat(word: WordSource): Code {
    return this.keep(v128.loadSplat(ARGS, this.append(word)), this.perCall);
  }

  address(pointer: number): Code {
    return i32.add(
      this.keep(i32.load(CURSOR, CURSOR_AT.pointers + 4 * pointer), this.perSpan, I32),
      get(this.offset),
    );
  }

  x(): Code {
    const [first] = [0, 1, 2, 3].map((lane) => this.append(floatBits(lane)));
    const start = f32x4.fromIntegers(i32x4.shiftRight(i32x4.splat(get(this.offset)), i32.constant(2)));
    return f32x4.add(start, this.keep(v128.load(ARGS, first), this.perCall));
  }

  private append(word: WordSource): number {
    return 4 * (HEADER_WORDS + WORDS_PER_POINTER * this.pointers + this.words.push(word) - 1);
  }
}

/** The value of each step so far, and the comparisons again as bits, which is how a `select` wants them. */
interface Results {
  readonly values: Code[];
  readonly masks: Code[];
}

const maskOf = (out: KernelWriter, { values, masks }: Results, test: number): Code =>
  masks[test] ?? f32x4.notEqual(values[test], out.constant(0));

function emitStep(out: KernelWriter, step: Step, index: number, results: Results): Code {
  const [a, b, c] = argsOf(step).map((argument) => results.values[argument]);
  switch (step.op) {
    case "literal":
      return out.constant(step.value);
    case "uniform":
      return out.splat({ of: "uniform", index: step.slot });
    case "x":
      return out.x();
    case "y":
      return out.keep(f32x4.fromIntegers(v128.loadSplat(CURSOR, CURSOR_AT.y)), out.perSpan);
    case "tap":
      return v128.load(out.address(step.slot));
    case "gather": {
      const field = (of: keyof typeof FIELDS): Code => out.splat({ of, index: step.plane });
      const plane = {
        address: field("address"),
        stride: field("stride"),
        lastX: field("lastX"),
        lastY: field("lastY"),
      };
      return gather(out, plane, a, b);
    }
    case "less":
    case "atMost":
    case "equal":
      return v128.and((results.masks[index] = out.keep(f32x4[step.op](a, b))), out.constant(1));
    case "select":
      return v128.select(b, c, maskOf(out, results, step.args[0]));
    // V8 would build the mask of its own abs anew on every turn of the loop.
    case "abs":
      return v128.andNot(a, out.bits(SIGN_BIT));
    case "exp":
      return exp(out, a);
    case "log":
      return log(out, a);
    default:
      return f32x4[step.op](a, b ?? []);
  }
}

const BY_PIXEL = ["x", "y", "tap", "gather"];
const EVERY_LANE = 15;

/** Writes the steps, and returns their values. What is the same for all pixels is computed once a call. */
function emitSteps(out: KernelWriter, program: Program): Code[] {
  const { steps } = program;
  const results: Results = { values: [], masks: [] };
  const varies: boolean[] = [];
  function emit(block: Block, stage: Code[]): Code[] {
    for (const part of block) {
      if (typeof part === "number") {
        const step = steps[part];
        varies[part] = BY_PIXEL.includes(step.op) || argsOf(step).some((argument) => varies[argument]);
        out.stage = varies[part] ? stage : out.perCall;
        results.values[part] = out.keep(emitStep(out, step, part, results));
      } else {
        const lanes = i32x4.signs(maskOf(out, results, argsOf(steps[part.select])[0]));
        const isTaken = i32.notEqual(lanes, i32.constant(part.isTrueSide ? 0 : EVERY_LANE));
        const result = argsOf(steps[part.select])[part.isTrueSide ? 1 : 2];
        const body = emit(part.body, []);
        // A skipped side has a value of its own, or V8 would carry the last one around the loop.
        const local = out.local(V128);
        stage.push(set(local, out.constant(0)), when(isTaken, [body, set(local, results.values[result])]));
        results.values[result] = get(local);
        varies[result] = true;
      }
    }
    return stage;
  }
  emit(blockOf(program), out.perVector);
  return results.values;
}

/** Turns a program into one SIMD loop. Its pointers are the taps, then the targets. */
export function compileFormula(program: Program, sharedMemory: boolean): CompiledFormula {
  const { steps, outputs } = program;
  const taps = steps.filter(({ op }) => op === "tap").length;
  const out = new KernelWriter(taps + outputs.length);
  const values = emitSteps(out, program);
  const stores = outputs.map((step, index) => v128.store(out.address(taps + index), values[step]));

  const to = out.keep(i32.load(CURSOR, CURSOR_AT.to), out.perSpan, I32);
  const advance = set(out.offset, i32.add(get(out.offset), i32.constant(16)));
  const body = [
    out.perCall,
    i32.store(CURSOR, CURSOR_AT.y, BEGIN),
    i32.store(CURSOR, CURSOR_AT.to, i32.constant(0)),
    repeatWhile(callNextSpan(ARGS, CURSOR, END), [
      out.perSpan,
      set(out.offset, i32.load(CURSOR, CURSOR_AT.from)),
      repeatThenWhile([out.perVector, stores, advance], i32.less(get(out.offset), to)),
    ]),
  ];
  return {
    binary: kernelModule(out.locals, body, sharedMemory),
    scratchBytes: CURSOR_AT.pointers + out.pointers * (4 + EDGE_BYTES),
    words: out.words,
    gathers: steps
      .filter((step) => step.op === "gather")
      .map(({ plane, args }) => ({ plane, inOwnRow: steps[args[1]].op === "y" })),
  };
}

export function formulaArguments(
  formula: CompiledFormula,
  pass: Pass,
  planes: readonly Storage[],
  targets: readonly Storage[],
): Word[] {
  const { width, height, stride } = targets[0];
  const args: Word[] = [width, height, stride, 0, 0, pass.taps.length + targets.length];
  let [left, right] = [0, 0];
  for (const { plane, dx, dy } of pass.taps) {
    args.push(planes[plane], dx, dy);
    left = Math.max(left, -dx);
    right = Math.max(right, dx);
  }
  args.splice(3, 2, left, right);
  for (const target of targets) args.push(target, 0, 0);
  for (const word of formula.words) {
    if (typeof word === "number") args.push(word);
    else
      args.push(
        word.of === "uniform" ? floatBits(pass.uniforms[word.index]) : FIELDS[word.of](planes[word.index]),
      );
  }
  return args;
}
