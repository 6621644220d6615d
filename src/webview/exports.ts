// The view as a PNG, and its points as a PLY file.
import type { Region } from "../model/raster";
import { LIVE_RESULT } from "../protocol/state";
import { drawColourBar, drawFlowWheel } from "./bars/colour-bar";
import { cameraChoices, layerIdOf, pointGuide, pointPicture } from "./cloud/state";
import { layout, legend, mainPicture } from "./display/pictures";
import { pause } from "./display/playback";
import { placed } from "./stage/navigation";
import { captions, stageCanvas } from "./stage/stage";
import { enclosing, visiblePart } from "./stage/viewport";
import { actionError, ask, frameIndex } from "./state/host";
import { until } from "./state/signals";
import { fullResult, solving } from "./state/solving";
import { wantedFrame } from "./state/timeline";
import { inputKey, keyOfRole, loading } from "./state/versions";
import { stageSize, view } from "./state/view";
import { themeColour } from "./ui/canvas";

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function atRest(): Promise<void> {
  pause();
  return until(() => frameIndex.value === wantedFrame.value && !loading.value && !solving.value);
}

const [BAR_HEIGHT, MARGIN, CHIP_HEIGHT] = [40, 8, 20];

function drawCaptions(context: CanvasRenderingContext2D, area: Region): void {
  for (const { text, x, y, atEnd } of captions.value) {
    const width = context.measureText(text).width + 12;
    const left = x - area.x + (atEnd ? -width - MARGIN : MARGIN);
    context.fillStyle = "#000b";
    context.fillRect(left, y - area.y + MARGIN, width, CHIP_HEIGHT);
    context.fillStyle = "#fff";
    context.fillText(text, left + 6, y - area.y + MARGIN + CHIP_HEIGHT / 2);
  }
}

/** Exports what the stage shows, without its empty margins, with its captions and the key to its colours. */
export async function exportPng(): Promise<void> {
  const stage = stageCanvas();
  await atRest();
  while (stage.ariaBusy === "true") await sleep(30);
  if (!mainPicture.value) return void (actionError.value = "There is no picture to export.");

  const area = view.in3d.value
    ? { x: 0, y: 0, ...stageSize.value }
    : enclosing(placed.value.map(visiblePart));
  const [key, ratio] = [pointGuide.value ? undefined : legend.value, stage.width / stageSize.value.width];
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(area.width * ratio);
  canvas.height = Math.round((area.height + (key ? BAR_HEIGHT + MARGIN : 0)) * ratio);
  const context = canvas.getContext("2d")!;
  context.drawImage(stage, -Math.round(area.x * ratio), -Math.round(area.y * ratio));
  context.scale(ratio, ratio);
  context.clearRect(0, area.height, area.width, canvas.height);
  context.font = `12px ${themeColour("--vscode-font-family")}`;
  context.textBaseline = "middle";
  context.fillStyle = "#fff";
  if (layout.value === "wipe") context.fillRect(placed.value[1].clip.x - area.x - 1, 0, 2, area.height);
  drawCaptions(context, area);
  if (key) {
    const [y, wheelWidth] = [area.height + MARGIN / 2, key.quantity === "length" ? BAR_HEIGHT + MARGIN : 0];
    const right = Math.round(
      area.width - MARGIN - (key.unit ? context.measureText(key.unit).width + MARGIN : 0),
    );
    context.fillStyle = themeColour("--vscode-foreground");
    context.fillText(key.unit, right + MARGIN, y + BAR_HEIGHT / 2 + 2);
    if (wheelWidth) drawFlowWheel(context, { x: MARGIN, y, width: BAR_HEIGHT });
    const x = MARGIN + wheelWidth;
    drawColourBar(context, key, key.range, { x, y, width: right - x, height: BAR_HEIGHT });
  }
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = themeColour("--vscode-editor-background");
  context.fillRect(0, 0, canvas.width / ratio, canvas.height / ratio);
  const file = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (file) await ask("export", { format: "png", bytes: new Uint8Array(await file.arrayBuffer()) });
}

/** The host makes the points of the shown version, from all its pixels. Nothing of the view goes into them. */
export async function exportPly(): Promise<void> {
  await atRest();
  const version = pointPicture.value?.surface.version;
  if (!version)
    return void (actionError.value = "Only a depth or disparity map has points. Show one, and export again.");
  const isLive = version.key === LIVE_RESULT;
  const result = isLive ? fullResult.value?.output.raster : undefined;
  const layer = layerIdOf(isLive ? inputKey.value : version.key);
  if (!layer || (isLive && !result))
    return void (actionError.value = "There is no result to export. Solve the task first.");
  const guide = view.pointColours.value === "guide" ? layerIdOf(keyOfRole("guide")) : undefined;
  await ask("exportPoints", { layer, result, guide, ...cameraChoices.value });
}
