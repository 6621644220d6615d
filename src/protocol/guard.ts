import * as v from "valibot";
import { typedIntrinsicsSchema } from "../model/camera/typed";
import { interpretationSchema } from "../model/depth/interpretation";
import { EdgewiseError } from "../model/errors";
import type { Samples } from "../model/raster";
import { strokeSchema } from "../model/solve-request";
import { effectSchema } from "../evaluation/report";
import { SOURCES } from "../model/solve-request";
import { PRESETS } from "../model/task-declaration";
import type { HostCalls, SolvingCalls } from "./calls";
import type { Guard, Message, ParamsOf, ReplyOf } from "./peer";

const name = v.pipe(v.string(), v.maxLength(200));
const text = v.pipe(v.string(), v.maxLength(100_000));
const finite = v.pipe(v.number(), v.finite());
const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const side = whole(1, 65_535);
const region = v.object({ x: whole(0, 65_534), y: whole(0, 65_534), width: side, height: side });
const frame = v.object({ index: whole(0, Number.MAX_SAFE_INTEGER) });
const shape = { width: side, height: side, channels: whole(1, 32) };

const raster = v.pipe(
  v.object({
    ...shape,
    data: v.custom<Samples>((data) => ArrayBuffer.isView(data) && "length" in data),
  }),
  v.check(({ width, height, channels, data }) => data.length === width * height * channels, "Wrong length"),
);

export const tuningSchema = v.object({
  preset: v.picklist(PRESETS),
  parameters: v.record(name, v.optional(v.union([finite, v.boolean(), name]))),
  strokes: v.array(v.object(strokeSchema.entries)),
});

const job = v.object({ ...tuningSchema.entries, task: name, inputs: v.record(name, v.object({ id: name })) });

type Schema<Value> = v.GenericSchema<unknown, Value>;

const PARAMS: { [Name in keyof HostCalls]: Schema<ParamsOf<HostCalls[Name]>> } = {
  ready: v.null(),
  paysForGpu: v.object({ job }),
  solve: v.object({ job }),
  solvedRows: v.object({ part: v.picklist(["output", "confidence"]), region }),
  describe: v.object({ layer: name }),
  pixels: v.object({ layer: name, region, step: side }),
  setInterpretation: v.object({
    layer: name,
    interpretation: interpretationSchema,
    scope: v.picklist(["file", "folder"]),
  }),
  packedLayer: v.object({ layer: name }),
  frame,
  frameShown: frame,
  placeLayers: v.object({
    layers: v.pipe(v.array(v.object({ id: name, width: side, height: side })), v.maxLength(100)),
  }),
  startTask: v.object({ task: name }),
  chooseInput: v.object({ input: name }),
  skipRegistration: v.null(),
  tune: v.object({ tuning: tuningSchema, label: name }),
  addLayer: v.object({ role: v.picklist(["version", "truth", "guide", "mask"]) }),
  step: v.object({ by: v.picklist([1, -1]) }),
  viewChanged: v.object({ view: v.record(name, v.unknown()) }),
  export: v.object({ format: v.literal("png"), bytes: v.instance(Uint8Array) }),
  exportPoints: v.object({
    layer: name,
    result: v.optional(raster),
    guide: v.optional(name),
    fieldOfView: v.optional(v.pipe(finite, v.gtValue(0), v.ltValue(180))),
    intrinsics: v.optional(typedIntrinsicsSchema),
  }),
  georeferencing: v.object({ layer: name }),
  command: v.object({ name: v.picklist(["save", "saveAs", "undo", "redo", "revert", "chooseEngine"]) }),
  log: v.object({ level: v.picklist(["info", "error"]), message: text }),
};

const REPLIES: { [Name in keyof SolvingCalls]: Schema<ReplyOf<SolvingCalls[Name]>> } = {
  solve: v.object({
    shapes: v.object({ output: v.object(shape), confidence: v.optional(v.object(shape)) }),
    engine: v.picklist(["gpu", "cpu"]),
    adapter: v.nullable(text),
    iterations: finite,
    solveMs: finite,
    // JSON turns a reach without end into null.
    derived: v.record(name, v.fallback(finite, Infinity)),
    source: v.optional(v.object({ name: v.picklist(SOURCES), reason: text })),
    effect: v.optional(effectSchema),
    notices: v.array(text),
  }),
  solvedRows: raster,
  engine: v.picklist(["gpu", "cpu"]),
  benchmark: text,
};

const id = v.pipe(v.number(), v.integer());
const message: Schema<Message> = v.variant("type", [
  v.object({ type: v.literal("call"), id, name, params: v.optional(v.unknown()) }),
  v.object({ type: v.literal("cancel"), id }),
  v.object({ type: v.literal("progress"), id, fraction: finite }),
  v.object({ type: v.literal("reply"), id, reply: v.optional(v.unknown()) }),
  v.object({
    type: v.literal("error"),
    id,
    error: v.object({
      kind: v.picklist(["cancelled", "input", "usage", "expected", "unexpected"]),
      message: text,
      input: v.optional(name),
      stack: v.optional(text),
    }),
  }),
]);

function check(schema: Schema<unknown>, value: unknown, what: string): unknown {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new EdgewiseError(
    `The page sent a bad ${what} (${v.getDotPath(issue) ?? "value"}: ${issue.message}).`,
  );
}

export function isMessage(value: unknown): value is Message {
  return v.is(message, value);
}

/** A webview is not trusted: the host checks all that it sends. */
export const pageGuard: Guard = {
  params: (call, params) => check(PARAMS[call as keyof HostCalls], params, `"${call}" call`),
  reply: (call, reply) =>
    Object.hasOwn(REPLIES, call)
      ? check(REPLIES[call as keyof SolvingCalls], reply, `"${call}" reply`)
      : undefined,
};
