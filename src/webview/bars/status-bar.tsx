import type { VNode } from "preact";
import { resolveEncoding } from "../../model/depth/encodings";
import { type Point, formatExact, formatNumber, withUnit } from "../../model/numbers";
import { describeSize } from "../../model/raster";
import { toMetres } from "../cloud/points";
import { mainPicture } from "../display/pictures";
import { type Shown, shown } from "../display/shown";
import { type Field, fetchDetail, pixelAt, valueAt } from "../pixels/field";
import { cellAt } from "../pixels/grid";
import { screenScale, zoomToActualSize } from "../stage/navigation";
import { knownCamera } from "../state/camera";
import { ask } from "../state/host";
import { engine } from "../state/solving";
import { current, fileKey, loaded } from "../state/versions";
import { cursor, cursorByKeys, inspected, reveal, view } from "../state/view";

/** Undefined while the exact pixel of a large map is on its way. */
function valuesAt(fields: readonly Field[], at: Point): number[] | undefined {
  const { x, y } = pixelAt(fields[0], at);
  return fetchDetail(fields, cellAt(fields[0], x, y)) ? undefined : fields.map((field) => valueAt(field, at));
}

function describe({ composite, bands, scalar, standard, unit }: Shown, at: Point): string {
  const values = valuesAt(composite ? bands : [scalar], at);
  if (!values) return "…";
  if (values.some(Number.isNaN)) return "missing";
  const text = withUnit(values.map(formatExact).join(", "), unit);
  const metres = unit !== "m" && toMetres(standard, knownCamera.value)?.(values[0]);
  const isGuess = standard.kind === "disparity" && knownCamera.value?.guess !== undefined;
  return metres ? `${text} (${formatNumber(metres)} m${isGuess ? ", guessed" : ""})` : text;
}

/** The pixel under the cursor, in each version shown. */
function Readout(): VNode | null {
  const [picture, at] = [mainPicture.value, cursor.value];
  if (!picture || !at) return null;
  const { x, y } = pixelAt(picture.frame, at);
  const derived = shown.value.every(({ version }) => version.key !== picture.slot);
  const difference = (derived ? valuesAt(picture.numbers, at)?.[0] : NaN) ?? NaN;
  return (
    <>
      <span class="quiet" data-testid="position">{`${x}, ${y}`}</span>
      <span data-testid="value">
        {shown.value
          .map((one) => describe(one, at))
          .reverse()
          .join(" → ")}
      </span>
      {Number.isFinite(difference) && <span data-testid="difference">Δ {formatNumber(difference)}</span>}
    </>
  );
}

type Label = readonly [text: string, tooltip: string] | undefined;

function zoomLabel(): Label {
  const zoom = view.in3d.value ? "" : ` at ${formatNumber(100 * screenScale.value * devicePixelRatio, 2)} %`;
  return current.value && [describeSize(current.value) + zoom, "Zoom to 100 % (0)"];
}

function encodingLabel(): Label {
  const info = loaded(fileKey.value)?.info;
  if (!info) return undefined;
  const { encoding = "stored", flip, swapBytes } = info.interpretation;
  const text = [
    resolveEncoding({ ...info.interpretation, encoding }).label,
    flip && "flipped",
    swapBytes && "bytes swapped",
  ]
    .filter(Boolean)
    .join(", ");
  return [text, `${info.format}, read as: ${text}. Change how the file is read.`];
}

function engineLabel(): Label {
  const status = engine.value;
  if (!status || "problem" in status) return status && ["No engine", status.problem];
  const [short, long] =
    status.engine === "gpu" ? ["WebGPU", `WebGPU on ${status.adapter}`] : ["CPU", "the CPU"];
  return [short, `Tasks run on ${long}. Choose the engine.`];
}

function inspectShownFile(): void {
  inspected.value = undefined;
  reveal("file");
}

export function StatusBar(): VNode {
  const item = (name: string, label: Label, onClick: () => void) =>
    label && (
      <button class={name} title={label[1]} data-testid={name} onClick={onClick}>
        {label[0]}
      </button>
    );
  // A screen reader should speak for the keyboard's cursor, and not for each move of a mouse.
  const live = cursorByKeys.value ? "polite" : "off";
  return (
    <footer class="status">
      <div class="readout" role="status" aria-label="Value under the cursor" aria-live={live}>
        <Readout />
      </div>
      {item("zoom", zoomLabel(), zoomToActualSize)}
      {item("encoding", encodingLabel(), inspectShownFile)}
      {item("engine", engineLabel(), () => void ask("command", { name: "chooseEngine" }))}
    </footer>
  );
}
