// What the host has told the page, and the page's way to ask it.
import { computed, signal } from "@preact/signals";
import { CancelledError, messageOf } from "../../model/errors";
import type { HostCalls, PageCalls } from "../../protocol/calls";
import type { FrameInfo } from "../../protocol/frames";
import { type Handlers, type Message, type ParamsOf, Peer, type ReplyOf } from "../../protocol/peer";
import type { Layer, PageState } from "../../protocol/state";
import { findTask } from "../../tasks/list";
import { WorkerClient } from "../worker/client";
import { LayerCache } from "../worker/layers";
import { stable } from "./signals";

export const documentState = signal<PageState>({ layers: [], tasks: [], engine: "auto" });
export const sequence = stable(() => documentState.value.sequence);
/** The frame that the timeline shows in the place of the opened file. */
export const otherFrame = signal<FrameInfo>();
export const frameIndex = computed(() => otherFrame.value?.index ?? sequence.value?.own ?? 0);

/** What is on screen. The document's work is on its own file, so another frame has none. */
export const page = computed((): PageState => {
  const [state, frame] = [documentState.value, otherFrame.value];
  const { tasks, engine, guideIsLarger } = state;
  return frame ? { tasks, engine, guideIsLarger, layers: frame.layers, ...frame.camera } : state;
});
export const job = stable(() => page.value.job);
export const task = computed(() => job.value && findTask(job.value.task));
export const camera = stable(() => page.value.calibration);

/** The document's layers, then those that only the job reads. */
export const layers = stable((): readonly Layer[] => {
  const own = page.value.layers;
  const inputs = Object.values(job.value?.inputs ?? {});
  return [...own, ...inputs.filter(({ key }) => !own.some((layer) => layer.key === key))];
});

/** Why the user's last action failed. */
export const actionError = signal<string>();

let host: Peer<PageCalls, HostCalls>;
/** For calls whose failure the caller handles. */
export const hostCalls: Pick<typeof host, "call"> = {
  call: (name, params, hooks) => host.call(name, params, hooks),
};
export const layerCache = new LayerCache(hostCalls);
/** One worker solves and one analyses, so that no preview waits for a score. */
export const [solver, worker] = [new WorkerClient(), new WorkerClient()];
/** The tab is behind another. */
export const hidden = signal(false);

/** Gives the function that takes the host's messages. */
export function connect(
  post: (message: Message) => void,
  handlers: Handlers<PageCalls>,
): (message: Message) => void {
  host = new Peer<PageCalls, HostCalls>(post, handlers);
  return (message) => host.receive(message);
}

/** Calls the host. If that fails the user is told, and the reply is undefined. */
export async function ask<Name extends keyof HostCalls>(
  name: Name,
  params: ParamsOf<HostCalls[Name]>,
): Promise<ReplyOf<HostCalls[Name]> | undefined> {
  try {
    return await host.call(name, params);
  } catch (error) {
    if (!(error instanceof CancelledError)) actionError.value = messageOf(error);
    return undefined;
  }
}
