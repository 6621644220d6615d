// The page that solves when no editor is open to do it: only a webview can reach the GPU.
import type { HostCalls, SolvingCalls } from "../../protocol/calls";
import { Peer, type Message } from "../../protocol/peer";
import { solvingHandlers } from "../../protocol/solving";
import type { PageJob } from "../../protocol/state";
import { WorkerClient } from "./client";
import { solveJob } from "./jobs";
import { LayerCache } from "./layers";

const vscode = acquireVsCodeApi();
const worker = new WorkerClient();
const host: Peer<SolvingCalls, HostCalls> = new Peer<SolvingCalls, HostCalls>(
  (message) => vscode.postMessage(message),
  {
    ...solvingHandlers((job: PageJob, hooks) => solveJob(worker, new LayerCache(host), job, hooks)),
    engine: async ({ choice }) => (await worker.status(choice)).engine,
    benchmark: (_, hooks) => worker.benchmark(hooks),
  },
);
addEventListener("message", ({ data }: MessageEvent<Message>) => host.receive(data));

const note = document.body.appendChild(document.createElement("p"));
note.textContent = "Edgewise closes this tab when its work is done. You can hide it; closing it cancels.";
void host.call("ready", null);
