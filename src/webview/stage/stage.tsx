// The picture, and what floats over it.
import { signal } from "@preact/signals";
import type { RenderableProps, VNode } from "preact";
import { ENCODINGS } from "../../model/depth/encodings";
import type { Interpretation } from "../../model/depth/interpretation";
import { clamp, formatFigure } from "../../model/numbers";
import { LIVE_RESULT } from "../../protocol/state";
import { cloudInput } from "../cloud/state";
import { cloudProblem, cloudView } from "../cloud/view";
import { type Picture, layout, mainPicture } from "../display/pictures";
import { mismatch } from "../display/shown";
import { changeInterpretation, setInterpretation } from "../state/actions";
import { actionError, frameIndex, otherFrame } from "../state/host";
import { scoreOf } from "../state/scoring";
import { stable } from "../state/signals";
import { preview, progress, solveProblem } from "../state/solving";
import { current, fileKey, loads, openedKey, reference, truth, wantedLayers } from "../state/versions";
import { drawnFrame, selection, stageSize, tool, view } from "../state/view";
import { type Draw, arrowKeys, useCanvas, useDrag } from "../ui/canvas";
import { Icon } from "../ui/icons";
import { Button } from "../ui/toolkit";
import { FlatView } from "./flat";
import { useStageInput } from "./input";
import { placed } from "./navigation";
import { visiblePart } from "./viewport";

export const stageCanvas = (): HTMLCanvasElement => document.querySelector(".stage > canvas")!;

function drawStage(redraw: () => void): Draw {
  const flat = new FlatView(redraw);
  return (context) => {
    // Lets the benchmark tell one preview from the next.
    context.canvas.dataset.painting = mainPicture.value?.painting.key;
    const in3d = view.in3d.value && cloudInput.value;
    if (!in3d) cloudView.close();
    const isDrawn = in3d ? cloudView.draw(context, redraw) : flat.draw(context);
    drawnFrame.value = isDrawn ? frameIndex.value : undefined;
    return isDrawn;
  };
}

const steeredByKeys = signal(false);

function Canvas(): VNode {
  const ref = useCanvas(drawStage, (size) => (stageSize.value = size));
  return (
    <canvas
      ref={ref}
      tabindex={0}
      role="application"
      aria-label={`${mainPicture.value?.label ?? "Picture"}${view.in3d.value ? " in 3D" : ""}. Press ? for the keys.`}
      data-testid="picture"
      data-pointer={view.in3d.value ? "turn" : tool.value === "pan" ? "move" : "point"}
      data-keyed={steeredByKeys.value || undefined}
      onKeyUp={({ key }) => key === "Tab" && (steeredByKeys.value = true)}
      onPointerDownCapture={() => (steeredByKeys.value = false)}
      {...useStageInput()}
    />
  );
}

/** The line between the two versions, which is also a slider. */
function Wipe(): VNode | null {
  const { wipe } = selection;
  const drag = useDrag((_, handle) => {
    const { left, width } = handle.parentElement!.getBoundingClientRect();
    return { move: ({ clientX }) => (wipe.value = clamp((clientX - left) / width)) };
  });
  if (layout.value !== "wipe") return null;
  const { y, height } = visiblePart(placed.value[0]);
  return (
    <div
      class="wipe"
      style={{ left: `${placed.value[1].clip.x}px`, top: `${y}px`, height: `${height}px` }}
      role="slider"
      tabindex={0}
      aria-label="Wipe position"
      aria-valuenow={Math.round(100 * wipe.value)}
      onKeyDown={arrowKeys((direction) => (wipe.value = clamp(wipe.value + 0.02 * direction)))}
      {...drag}
    >
      <span class="grip">
        <Icon name="wipe" />
      </span>
    </div>
  );
}

function captionOf({ label, slot, surface: { version } }: Picture): string {
  if (version.key === LIVE_RESULT && preview.value) return `${label} · preview`;
  const scored = slot === version.key && truth.value && scoreOf([version, truth.value])?.scored;
  if (!scored) return label;
  const figures = scored.filled ?? scored;
  const { mae } = figures[selection.pixels.value] ?? figures.all;
  return `${label} · MAE ${formatFigure(mae, false)}${scored.filled ? " with holes filled" : ""}`;
}

/** A caption stays readable on a picture narrower than this. */
const LEAST_ROOM = 160;

/** Each picture's name, at its top left corner, or at its top right one past the wipe. */
export const captions = stable(() => {
  // A lone file has its name on its tab.
  if (!reference.value && !otherFrame.value && mainPicture.value?.slot === openedKey.value) return [];
  return placed.value.map((one, index) => {
    const { x, y, width } = view.in3d.value ? one.pane : visiblePart(one);
    const atEnd = layout.value === "wipe" && index === 1;
    const room = layout.value === "wipe" ? width : Math.max(width, LEAST_ROOM);
    return { text: captionOf(one.picture), x: atEnd ? x + width : x, y, atEnd, room };
  });
});

function Captions(): VNode[] {
  return captions.value.map(({ text, x, y, atEnd, room }) => (
    <span
      class={atEnd ? "chip end" : "chip"}
      style={{ left: `${x}px`, top: `${y}px`, maxWidth: `${room - 16}px` }}
      hidden={room < 48}
      data-testid="caption"
    >
      {text}
    </span>
  ));
}

function Progress(): VNode | null {
  if (progress.value === undefined) return null;
  const done = Math.round(100 * progress.value);
  const style = { width: `${Math.max(done, 3)}%` };
  return <div class="progress" style={style} role="progressbar" aria-label="Solving" aria-valuenow={done} />;
}

function Placeholder({ problem }: { problem?: string }): VNode {
  if (!problem)
    return (
      <div class="placeholder waiting" role="status">
        Reading…
      </div>
    );
  return (
    <div class="placeholder" role="alert">
      <Icon name="warning" />
      <h1>This file cannot be shown</h1>
      <p data-testid="problem">{problem}</p>
      <p class="quiet">It is read again as soon as it changes on disk.</p>
      <Button label="Read Again" onPress={() => setInterpretation(fileKey.value, {})} />
    </div>
  );
}

const dismissed = signal<readonly string[]>([]);

function Banner({
  level,
  text,
  children,
}: RenderableProps<{ level: "info" | "warning"; text: string }>): VNode | null {
  if (dismissed.value.includes(text)) return null;
  const dismiss = (): unknown =>
    text === actionError.value
      ? (actionError.value = undefined)
      : (dismissed.value = [...dismissed.value, text]);
  return (
    <div class={`banner ${level}`} role={level === "warning" ? "alert" : "status"}>
      <Icon name={level} />
      <span data-testid={level === "warning" ? "problem" : "hint"}>{text}</span>
      {children}
      <Button icon="close" label="Dismiss" onPress={dismiss} />
    </div>
  );
}

function fixLabel(fix: Interpretation): string {
  if (fix.encoding) return `Read as ${ENCODINGS[fix.encoding].label}`;
  const makesHoles = fix.zeroIsMissing || fix.saturatedIsMissing || typeof fix.invalid === "number";
  return "swapBytes" in fix ? "Swap the Bytes" : makesHoles ? "Make Them Holes" : "Mend It";
}

/** What is wrong or worth knowing. */
function Messages(): VNode {
  const blocking = loads.value[fileKey.value ?? ""]?.problem;
  const unread = wantedLayers.value.map(({ key }) => loads.value[key]?.problem);
  const problems = new Set([
    actionError.value,
    view.in3d.value ? cloudProblem.value : undefined,
    ...(blocking ? [] : [solveProblem.value, ...unread, mismatch.value]),
  ]);
  const version = current.value;
  return (
    <>
      {!version && <Placeholder problem={blocking} />}
      <div class="banners">
        {[...problems].map((text) => text && <Banner key={text} level="warning" text={text} />)}
        {version?.info?.hints.map(({ message, fix }) => (
          <Banner key={message} level="info" text={message}>
            {fix && <Button label={fixLabel(fix)} onPress={() => changeInterpretation(version, fix)} />}
          </Banner>
        ))}
      </div>
    </>
  );
}

export function Stage(): VNode {
  return (
    <div class="stage">
      <Canvas />
      <Wipe />
      <Captions />
      <Progress />
      <Messages />
    </div>
  );
}
