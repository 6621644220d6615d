// The frames of a sequence: a slider, steps and playback.
import type { VNode } from "preact";
import { goToFrame, playOrPause, stepFrame } from "../display/playback";
import { frameIndex, layers, otherFrame, sequence } from "../state/host";
import { wantedFrame } from "../state/timeline";
import { RATES, playing, view } from "../state/view";
import { Button, Dropdown, bound } from "../ui/toolkit";

const RATE_CHOICES = RATES.map((rate) => [rate, `${rate} fps`] as const);

/** The one part that changes with every frame. */
function Position({ count }: { count: number }): VNode {
  const [name, time] = [layers.value[0].label, (otherFrame.value ?? sequence.value)?.time];
  const place = `${frameIndex.value + 1} of ${count}`;
  return (
    <>
      <input
        type="range"
        min={1}
        max={count}
        value={wantedFrame.value + 1}
        style={{ "--position": wantedFrame.value / (count - 1) }}
        aria-label="Frame"
        aria-valuetext={`${place}, ${name}`}
        onInput={({ currentTarget }) => goToFrame(currentTarget.valueAsNumber - 1)}
      />
      <span
        class="frame"
        role="status"
        aria-live={playing.value ? "off" : "polite"}
        aria-busy={frameIndex.value !== wantedFrame.value}
        title={name}
      >
        <span class="name" data-testid="frame-name">
          {name}
        </span>
        <span class="quiet" data-testid="frame">
          {place}
        </span>
        {time !== undefined && <span class="quiet" data-testid="frame-time">{`${time.toFixed(2)} s`}</span>}
      </span>
    </>
  );
}

export function Timeline(): VNode | null {
  if (!sequence.value) return null;
  return (
    <div class="timeline" role="group" aria-label="Timeline">
      <Button icon="previous" label="Previous frame" shortcut="," onPress={() => stepFrame(-1)} />
      <Button
        icon={playing.value ? "pause" : "play"}
        label={playing.value ? "Pause" : "Play"}
        shortcut="K"
        onPress={playOrPause}
      />
      <Button icon="next" label="Next frame" shortcut="." onPress={() => stepFrame(1)} />
      <Position count={sequence.value.count} />
      <Dropdown label="Frames a second" choices={RATE_CHOICES} {...bound(view.rate)} />
    </div>
  );
}
