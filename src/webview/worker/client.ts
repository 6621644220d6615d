import { EdgewiseError } from "../../model/errors";
import type { Raster } from "../../model/raster";
import type { EngineChoice, EngineStatus, SolveRequest, SolveResult } from "../../model/solve-request";
import { yieldToEvents } from "../../model/yield";
import { Peer, type CallHooks, type Message, type ParamsOf, type ReplyOf } from "../../protocol/peer";
import { shapeOf } from "../../protocol/state";
import type { ANALYSES } from "../analyses";
import { type Held, type WorkerCalls, isRaster } from "./calls";
import { spawn } from "./spawn";

type Analyses = typeof ANALYSES;
type WorkerPeer = Peer<object, WorkerCalls>;

const PART_BYTES = 2 ** 20;

/** A part of a raster is a copy already. */
function handedOver(message: Message): Transferable[] {
  if (message.type !== "call" || message.name !== "hold") return [];
  return [(message.params as ParamsOf<WorkerCalls["hold"]>).samples.buffer];
}

async function startWorker(): Promise<WorkerPeer> {
  const worker = await spawn("viewer-worker.js");
  const peer: WorkerPeer = new Peer((message) => worker.postMessage(message, handedOver(message)), {});
  worker.onmessage = ({ data }: MessageEvent<Message>) => peer.receive(data);
  worker.onerror = ({ message }) =>
    peer.close(new EdgewiseError(`The solver stopped (${message}). Close the editor and open it again.`));
  return peer;
}

/** A worker of the page, started at first use. Each raster goes there once, and stays while the page holds it. */
export class WorkerClient {
  private started?: Promise<WorkerPeer>;
  private lastHeld = 0;
  private readonly sent = new WeakMap<Raster, Promise<Held>>();
  private readonly unused = new FinalizationRegistry<Held>(
    (held) => void this.started?.then((peer) => peer.call("release", held)).catch(() => undefined),
  );

  /** Of the engine that large jobs take. Asking opens no device. */
  async status(engine: EngineChoice): Promise<EngineStatus> {
    return (await this.peer()).call("status", { engine });
  }

  async solve(
    request: Omit<SolveRequest, "inputs"> & { engine: EngineChoice; inputs: Record<string, Raster> },
    hooks?: CallHooks,
  ): Promise<SolveResult> {
    const peer = await this.peer();
    const inputs = (await this.holdRasters(peer, request.inputs)) as Record<string, Held>;
    return peer.call("solve", { ...request, inputs }, hooks);
  }

  /** Runs a function of src/webview/analyses.ts off the main thread. */
  async analyse<Name extends keyof Analyses>(
    name: Name,
    args: ParamsOf<Analyses[Name]>,
    hooks?: CallHooks,
  ): Promise<Awaited<ReplyOf<Analyses[Name]>>> {
    const peer = await this.peer();
    const reply = await peer.call("analyse", { name, args: await this.holdRasters(peer, args) }, hooks);
    return reply as Awaited<ReplyOf<Analyses[Name]>>;
  }

  async benchmark(hooks?: CallHooks): Promise<string> {
    return (await this.peer()).call("benchmark", null, hooks);
  }

  /** Gives the GPU's memory back, once the solves asked for so far have ended. */
  rest(): void {
    this.started?.then((peer) => peer.call("rest", null)).catch(() => undefined);
  }

  private peer(): Promise<WorkerPeer> {
    return (this.started ??= startWorker());
  }

  private async holdRasters(peer: WorkerPeer, values: object): Promise<Record<string, unknown>> {
    const held: Record<string, unknown> = { ...values };
    for (const [name, value] of Object.entries(held)) {
      if (!isRaster(value)) continue;
      if (!this.sent.has(value)) this.sent.set(value, this.send(peer, value));
      held[name] = await this.sent.get(value);
    }
    return held;
  }

  /** In parts, with a turn for the page between them, since its main thread does the copying. */
  private async send(peer: WorkerPeer, raster: Raster): Promise<Held> {
    const held = { held: ++this.lastHeld };
    this.unused.register(raster, held);
    const { data } = raster;
    const length = PART_BYTES / data.BYTES_PER_ELEMENT;
    const arrivals: Promise<void>[] = [];
    for (let offset = 0; offset < data.length; offset += length) {
      await yieldToEvents();
      const samples = data.slice(offset, offset + length);
      const arrival = peer.call("hold", { ...held, shape: shapeOf(raster), offset, samples });
      // A failure is reported once, below.
      arrival.catch(() => undefined);
      arrivals.push(arrival);
    }
    await Promise.all(arrivals);
    return held;
  }
}
