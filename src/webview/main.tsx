import "../../media/viewer.css";
import { effect } from "@preact/signals";
import { type VNode, render } from "preact";
import { messageOf } from "../model/errors";
import { LegendBar } from "./bars/legend-bar";
import { StatusBar } from "./bars/status-bar";
import { Timeline } from "./bars/timeline";
import { Toolbar } from "./bars/toolbar";
import { keepFramesGathered } from "./cloud/frames";
import { hasPoints, keepGroundKnown } from "./cloud/state";
import { cloudView } from "./cloud/view";
import { pause } from "./display/playback";
import { exportPly, exportPng } from "./exports";
import { Help, followKeys } from "./keys/listen";
import { Panel } from "./panel/panel";
import { Stage } from "./stage/stage";
import { ask, hidden } from "./state/host";
import { link } from "./state/link";
import { showOwnFrame } from "./state/timeline";
import { current } from "./state/versions";
import { helpOpen, view } from "./state/view";

function Viewer(): VNode {
  return (
    <>
      <Toolbar />
      <main>
        <div class="viewing">
          <Stage />
          <LegendBar />
          <Timeline />
        </div>
        <Panel />
      </main>
      <StatusBar />
      {helpOpen.value && <Help />}
    </>
  );
}

function log(error: unknown): void {
  void ask("log", { level: "error", message: (error instanceof Error && error.stack) || messageOf(error) });
}

const ACTIONS = {
  exportPng,
  exportPly,
  help: () => void (helpOpen.value = true),
  rest() {
    pause();
    hidden.value = true;
    cloudView.rest();
  },
  showOwnFrame,
  wake: () => void (hidden.value = false),
};
void link(acquireVsCodeApi(), ({ action }) => ACTIONS[action]());
addEventListener("error", ({ error, message }) => log(error ?? message));
addEventListener("unhandledrejection", ({ reason }) => log(reason));
effect(() => {
  if (view.in3d.value && current.value && !hasPoints.value) view.in3d.value = false;
});
keepGroundKnown();
keepFramesGathered();
document.body.replaceChildren();
render(<Viewer />, document.body);
followKeys();
