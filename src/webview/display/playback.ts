// The ways to move through a sequence.
import { batch } from "@preact/signals";
import { clamp } from "../../model/numbers";
import { distributionIn } from "../pixels/ranges";
import { frameIndex, sequence } from "../state/host";
import { stalePair } from "../state/scoring";
import { until } from "../state/signals";
import { wantedFrame } from "../state/timeline";
import { loading } from "../state/versions";
import { drawnFrame, playing, selection, view } from "../state/view";
import { legend } from "./pictures";
import { setRange } from "./range";

/** An automatic range becomes a set one, so that a colour means the same in every frame. */
function moveTo(index: number): void {
  if (!sequence.value) return;
  const now = legend.value;
  if (now && now.range === now.automatic && distributionIn(now.field).length > 0) setRange(now.range);
  selection.frame.value = clamp(index, 0, sequence.value.count - 1);
}

export function goToFrame(index: number): void {
  batch(() => {
    playing.value = false;
    moveTo(index);
  });
}

/** From the frame last asked for, so that quick presses add up. */
export const stepFrame = (by: number): void =>
  goToFrame((playing.value ? frameIndex.value : wantedFrame.value) + by);

/** On the frame that is on screen, and not on one that is being read. */
export function pause(): void {
  if (playing.value) stepFrame(0);
}

let lastRun = 0;

/** Shows every frame in full, and so falls behind the rate where frames cannot be read in time. It loops. */
async function play(count: number): Promise<void> {
  const run = ++lastRun;
  let due = performance.now();
  do {
    batch(() => {
      playing.value = true;
      moveTo((wantedFrame.value + 1) % count);
    });
    await until(
      () => !playing.value || (drawnFrame.value === wantedFrame.value && !loading.value && !stalePair.value),
    );
    const period = 1000 / view.rate.value;
    due = Math.max(due + period, performance.now() - period);
    await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
  } while (playing.value && run === lastRun);
}

export function playOrPause(): void {
  if (playing.value) pause();
  else if (sequence.value) void play(sequence.value.count);
}
