import { flowColour } from "../../model/colour/categories";
import { histogram } from "../../model/colour/distribution";
import { colourAt, colourTable, cssColour } from "../../model/colour/maps";
import { type Range, type Scale, axisOf, ticksAlong } from "../../model/colour/scale";
import { formatNumber } from "../../model/numbers";
import type { Region } from "../../model/raster";
import { type Legend, isDiverging } from "../display/pictures";
import { distributionIn } from "../pixels/ranges";
import { themeColour } from "../ui/canvas";

/** How far the histogram reaches past the automatic range, as a share of it. */
const OVERHANG = 0.2;
const [BIN_WIDTH, STRIP_HEIGHT, LABEL_HEIGHT, LABEL_GAP] = [3, 8, 14, 14];

/** The values that the histogram spans: the range in force, and room to drag it wider. */
export function domainOf({ automatic, range, scale, quantity, field }: Legend): Range {
  const { value } = axisOf(scale, automatic);
  const sorted = distributionIn(field);
  // On an inverse scale the overhang can reach to infinity, and past it.
  const far = automatic.high + (automatic.high - automatic.low);
  const beyond = value(1 + OVERHANG) > automatic.high ? Math.min(value(1 + OVERHANG), far) : far;
  const high = Math.max(beyond, range.high);
  if (isDiverging(quantity)) return { low: -high, high };
  const floor = sorted[0] >= 0 ? 0 : -Infinity;
  return { low: Math.min(Math.max(value(-OVERHANG), floor), automatic.low, range.low), high };
}

function drawTicks(context: CanvasRenderingContext2D, scale: Scale, domain: Range, area: Region): void {
  const axis = axisOf(scale, domain);
  context.font = `10px ${themeColour("--vscode-font-family") || "sans-serif"}`;
  context.textBaseline = "top";
  context.textAlign = "left";
  let free = area.x - LABEL_GAP;
  for (const tick of ticksAlong(scale, domain, Math.max(area.width / 60, 4.5))) {
    const x = Math.round(area.x + axis.position(tick) * area.width);
    const text = formatNumber(tick, 8);
    const { width } = context.measureText(text);
    const left = Math.min(Math.max(x - width / 2, area.x), area.x + area.width - width);
    if (!(x >= area.x) || left < free + LABEL_GAP) continue;
    context.fillRect(Math.min(x, area.x + area.width - 1), area.y, 1, 3);
    context.fillText(text, left, area.y + 4);
    free = left + width;
  }
}

/** The histogram, the colours under it, and the values under those. */
export function drawColourBar(
  context: CanvasRenderingContext2D,
  legend: Legend,
  domain: Range,
  area: Region,
  withHistogram = true,
): void {
  const [axis, inRange] = [axisOf(legend.scale, domain), axisOf(legend.scale, legend.range)];
  const table = colourTable(legend.quantity === "length" ? "grey" : legend.map);
  const positionAt = (x: number): number => inRange.position(axis.value(x / area.width));
  const ink = themeColour("--vscode-foreground");
  const stripTop = area.y + area.height - LABEL_HEIGHT - STRIP_HEIGHT;

  const counts = histogram(
    withHistogram ? distributionIn(legend.field) : new Float32Array(),
    axis,
    Math.max(Math.floor(area.width / BIN_WIDTH), 1),
  );
  const [most, binWidth] = [Math.max(...counts, 1), area.width / counts.length];
  context.fillStyle = ink;
  counts.forEach((count, bin) => {
    // The root keeps rare values visible beside a wall or a floor.
    const height = Math.ceil(Math.sqrt(count / most) * (stripTop - area.y - 1));
    const position = positionAt((bin + 0.5) * binWidth);
    const [left, right] = [Math.round(bin * binWidth), Math.round((bin + 1) * binWidth)];
    context.globalAlpha = position >= 0 && position <= 1 ? 0.5 : 0.2;
    context.fillRect(area.x + left, stripTop - 1 - height, right - left, height);
  });

  context.globalAlpha = 1;
  for (let x = 0; x < area.width; x++) {
    const position = positionAt(x + 0.5) || 0;
    // Flow fades to white where it is short.
    context.fillStyle = cssColour(
      colourAt(table, legend.quantity === "length" ? 1 - 0.7 * Math.min(position, 1) : position),
    );
    context.fillRect(area.x + x, stripTop, Math.min(2, area.width - x), STRIP_HEIGHT);
  }
  context.fillStyle = ink;
  drawTicks(context, legend.scale, domain, { ...area, y: stripTop + STRIP_HEIGHT });
}

/** The key to flow: hue is the direction, and saturation the length. */
export function drawFlowWheel(
  context: CanvasRenderingContext2D,
  { x, y, width }: Omit<Region, "height">,
): void {
  const side = 64;
  const pixels = Uint32Array.from({ length: side * side }, (_, at) => {
    const [u, v] = [(at % side) + 0.5 - side / 2, Math.floor(at / side) + 0.5 - side / 2];
    return Math.hypot(u, v) > side / 2 ? 0 : flowColour(u, v, side / 2);
  });
  const wheel = new OffscreenCanvas(side, side).getContext("2d")!;
  wheel.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), side), 0, 0);
  context.drawImage(wheel.canvas, x, y, width, width);
}
