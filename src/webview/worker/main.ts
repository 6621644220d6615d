// The page's worker: it runs the engines and the viewer's analyses.
import { type Raster, samplesLike } from "../../model/raster";
import type { EngineChoice, TaskRunner } from "../../model/solve-request";
import { benchmarkEngines } from "../../runner/benchmark";
import { describeBenchmark } from "../../runner/benchmark-report";
import { openRunner } from "../../runner/runner";
import { Peer, type Message } from "../../protocol/peer";
import { ANALYSES } from "../analyses";
import { type Held, type WorkerCalls, isRaster } from "./calls";

const rasters = new Map<number, Raster>();
let current: { readonly engine: EngineChoice; readonly solver: Promise<TaskRunner> } | undefined;

function solverFor(engine: EngineChoice): Promise<TaskRunner> {
  if (current?.engine === engine) return current.solver;
  current?.solver.then((solver) => solver.dispose()).catch(() => undefined);
  // A full solve comes here only once it pays for the GPU. A preview still opens no device.
  current = { engine, solver: openRunner({ engine, gpu: navigator.gpu, gpuStartMs: Number.MIN_VALUE }) };
  return current.solver;
}

function isHeld(value: unknown): value is Held {
  return typeof value === "object" && value !== null && "held" in value;
}

function withRasters(values: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, isHeld(value) ? rasters.get(value.held) : value]),
  );
}

/** A reply's rasters are copied here and handed over, or the page's main thread would do the copying. */
function post(message: Message): void {
  if (message.type !== "reply" || typeof message.reply !== "object" || !message.reply)
    return postMessage(message);
  const reply: Record<string, unknown> = { ...message.reply };
  const transfer: Transferable[] = [];
  for (const [name, value] of Object.entries(reply)) {
    if (!isRaster(value)) continue;
    const data = value.data.slice();
    reply[name] = { ...value, data };
    transfer.push(data.buffer);
  }
  postMessage(transfer.length > 0 ? { ...message, reply } : message, { transfer });
}

const page = new Peer<WorkerCalls, object>(post, {
  hold({ held, shape, offset, samples }) {
    const length = shape.width * shape.height * shape.channels;
    if (offset === 0) rasters.set(held, { ...shape, data: samplesLike(samples, length) });
    rasters.get(held)?.data.set(samples, offset);
  },
  release: ({ held }) => void rasters.delete(held),
  status: async ({ engine }) => (await solverFor(engine)).status,
  rest: async () => (await current?.solver)?.release(),
  async solve({ engine, inputs, ...request }, hooks) {
    const held = withRasters(inputs) as Record<string, Raster>;
    return (await solverFor(engine)).solve({ ...request, inputs: held }, hooks);
  },
  analyse: ({ name, args }) => ANALYSES[name as keyof typeof ANALYSES](withRasters(args) as never),
  benchmark: async (_, hooks) => describeBenchmark(await benchmarkEngines({ gpu: navigator.gpu }, hooks)),
});
addEventListener("message", ({ data }: MessageEvent<Message>) => page.receive(data));
