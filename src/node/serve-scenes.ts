// A thread that reads, solves and encodes whole scenes of a batch, or scores those of an evaluation.
// The main thread writes the files.
import { parentPort } from "node:worker_threads";
import { solveScene } from "../pipeline/batch/solve";
import { scoreFrame } from "../pipeline/evaluate/frame";
import type { Storage } from "../pipeline/ports";
import { type Message, Peer } from "../protocol/peer";
import { disk } from "./disk";
import { blockOnDisk } from "./file-calls";
import { nodeHost, type NodeHost, nodeReader } from "./host";
import { openNodeRunner } from "./runner";
import type { PoolCalls, SceneCalls } from "./scene-pool";

export function serveScenes(): void {
  blockOnDisk();
  const port = parentPort!;
  const storage: Storage<string> = {
    ...disk,
    write: (files) => pool.call("write", files),
  };
  let host: NodeHost | undefined;
  const hostOf = (): NodeHost =>
    (host ??= { ...nodeHost(openNodeRunner({ engine: "cpu", threads: 1 })), storage });
  const pool: Peer<SceneCalls, PoolCalls> = new Peer<SceneCalls, PoolCalls>(
    (message) => port.postMessage(message),
    {
      solve: (order) => solveScene(hostOf(), order),
      score: ({ frame, scoring }) => scoreFrame(nodeReader, frame, scoring),
    },
  );
  port.on("message", (message: Message) => pool.receive(message));
}
