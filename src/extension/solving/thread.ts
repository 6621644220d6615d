// A thread that owns the command line's CPU engine, which shares each pass among threads of its own.
import { parentPort } from "node:worker_threads";
import { mapValues } from "../../model/job";
import type { Raster } from "../../model/raster";
import { openNodeRunner } from "../../node/runner";
import { type Message, Peer } from "../../protocol/peer";
import { transferablesOf } from "../codec/calls";
import type { SolverCalls } from "./calls";

const port = parentPort!;
const runner = openNodeRunner({ engine: "cpu" });
/** They stay from one solve to the next, and with them what the runner has measured in them. */
const rasters = new Map<string, Raster>();

const host = new Peer<SolverCalls, object>((message) => port.postMessage(message, transferablesOf(message)), {
  hold: ({ id, raster }) => void rasters.set(id, raster),
  async solve(job, hooks) {
    const ids = Object.values(job.inputs);
    for (const id of rasters.keys()) if (!ids.includes(id)) rasters.delete(id);
    const inputs = mapValues(job.inputs, (id) => rasters.get(id));
    return (await runner).solve({ ...job, inputs }, hooks);
  },
});
port.on("message", (message: Message) => host.receive(message));
