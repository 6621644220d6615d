// Keeps the page's state in step with the host's, and with what VS Code stores for the page.
import { batch, effect, signal } from "@preact/signals";
import type { WebviewApi } from "vscode-webview";
import { messageOf } from "../../model/errors";
import type { ViewerCalls } from "../../protocol/calls";
import type { Handlers, Message } from "../../protocol/peer";
import { solvingHandlers } from "../../protocol/solving";
import { LIVE_RESULT, type PageState } from "../../protocol/state";
import { ask, connect, documentState, page, solver } from "./host";
import { keepPairsScored } from "./scoring";
import { assign, sameJson, stable, valuesOf } from "./signals";
import { engine, keepJobSolved, resultOf } from "./solving";
import { keepFrameShown, showOwnFrame } from "./timeline";
import { current, inputKey, keepLayersLoaded } from "./versions";
import { playing, reveal, selection, selectionFrom, tool, view, viewFrom } from "./view";

/** What VS Code keeps for a page, through a reload of the window too. */
interface Kept {
  readonly view?: object;
  readonly selection?: object;
  readonly task?: string;
}

const REPORT_EVERY_MS = 30;

/** Whether the view that the page starts with has come. */
export const linked = signal(false);
/** The view that the host has already, as JSON. */
let reported: string | undefined;
let task: string | undefined;

export function reportView(): void {
  const now = valuesOf(view);
  if (!linked.value || JSON.stringify(now) === reported) return;
  reported = JSON.stringify(now);
  void ask("viewChanged", { view: now });
}

function adoptView(given: object): void {
  assign(view, viewFrom(given));
  reported = JSON.stringify(valuesOf(view));
}

function showWipe(reference: string | null, current: string): void {
  assign(selection, { reference, current, mode: "wipe", wipe: 0.5 });
  reveal(current === LIVE_RESULT ? "tune" : "figures");
}

function adoptState(state: PageState): void {
  // An undo, say, must not change the work out of sight.
  if (!sameJson(state.job, documentState.value.job)) showOwnFrame();
  documentState.value = state;
  if (state.job?.task === task) return;
  task = state.job?.task;
  tool.value = "pan";
  if (task) showWipe(inputKey.value ?? null, LIVE_RESULT);
}

/** Looks for the chosen engine once there is a picture. That opens no device. */
function keepEngineShown(): void {
  const choice = stable(() => current.value && page.value.engine);
  effect(() => {
    const chosen = choice.value;
    if (!chosen) return;
    const status = solver.status(chosen).catch((error) => ({ problem: messageOf(error) }));
    void status.then((found) => choice.value === chosen && (engine.value = found));
  });
}

export async function link(
  vscode: WebviewApi<Kept>,
  perform: Handlers<ViewerCalls>["perform"],
): Promise<void> {
  const kept = vscode.getState();
  task = kept?.task;
  assign(view, viewFrom(kept?.view));
  assign(selection, selectionFrom(kept?.selection));
  const receive = connect((message) => vscode.postMessage(message), {
    setState: (state) => batch(() => adoptState(state)),
    setView: ({ view }) => adoptView(view),
    compare({ a, b, scoring }) {
      if (scoring) assign(selection, { scoring, pixels: "nonOccluded" });
      showWipe(a, b);
    },
    perform,
    ...solvingHandlers(resultOf),
    engine: async ({ choice }) => (await solver.status(choice)).engine,
    benchmark: (_, hooks) => solver.benchmark(hooks),
  });
  addEventListener("message", ({ data }: MessageEvent<Message>) => receive(data));
  keepLayersLoaded();
  keepFrameShown();
  keepJobSolved();
  keepPairsScored();
  keepEngineShown();

  const given = (await ask("ready", null))?.view;
  // A job or a comparison may have come, and opened the panel, before this reply.
  if (!kept) adoptView({ ...given, ...(view.panelOpen.value && { panelOpen: true }) });
  linked.value = true;

  let waiting: ReturnType<typeof setTimeout> | undefined;
  const toKeep = stable(() => ({
    view: valuesOf(view),
    selection: { ...valuesOf(selection), ...(playing.value && { frame: null }) },
    task: documentState.value.job?.task,
  }));
  toKeep.subscribe(() => {
    waiting ??= setTimeout(() => {
      waiting = undefined;
      vscode.setState({ ...toKeep.value, task });
      reportView();
    }, REPORT_EVERY_MS);
  });
}
