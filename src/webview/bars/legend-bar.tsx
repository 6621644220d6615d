// What the colours mean, and the controls that change it.
import { computed, signal } from "@preact/signals";
import type { RenderableProps, VNode } from "preact";
import { COLOUR_MAPS, cssColour } from "../../model/colour/maps";
import { type Range, SCALES, axisOf } from "../../model/colour/scale";
import { clamp, digitsWithin, formatNumber } from "../../model/numbers";
import { pointGuide } from "../cloud/state";
import { type Legend, legend as shownLegend, mainPicture } from "../display/pictures";
import { setRange, typeRangeEnd } from "../display/range";
import type { Shown } from "../display/shown";
import { BAD_PIXEL_KEY } from "../pixels/painting";
import { sameJson, stable } from "../state/signals";
import { current } from "../state/versions";
import { playing, selection, view } from "../state/view";
import { arrowKeys, useCanvas, useDrag } from "../ui/canvas";
import { Button, type Choice, Dropdown, NumberField, bound, named } from "../ui/toolkit";
import { domainOf, drawColourBar, drawFlowWheel } from "./colour-bar";

const KEY_STEP = 0.01;

/** While a sequence plays, the bar has no histogram and holds still, also over a frame that cannot be shown. */
let last: Legend | undefined;
const legend = computed(() => {
  const now = shownLegend.value;
  const isHeld = playing.value && last && (!now || sameJson({ ...now, field: 0 }, { ...last, field: 0 }));
  return (last = isHeld ? last : now);
});

/** Held still during a drag, or the histogram would slide under the pointer. */
const frozenDomain = signal<Range>();
const domain = computed(() => frozenDomain.value ?? (legend.value && domainOf(legend.value)));

function positionOf(end: keyof Range): number {
  return clamp(axisOf(legend.value!.scale, domain.value!).position(legend.value!.range[end]));
}

function moveEnd(end: keyof Range, position: number): void {
  if (!legend.value || !domain.value) return;
  const value = axisOf(legend.value.scale, domain.value).value(clamp(position));
  const digits = digitsWithin(domain.value.low, domain.value.high) + 1;
  setRange({ ...legend.value.range, [end]: Number(value.toPrecision(digits)) }, end);
}

function drawHistogram(context: CanvasRenderingContext2D): void {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  if (!legend.value || width === 0) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  drawColourBar(context, legend.value, domain.value!, { x: 0, y: 0, width, height }, !playing.value);
}

/** The histogram and colour bar, with a handle and a field for each end of the range. */
function RangeControls({ quantity, range, unit }: Legend): VNode {
  const canvas = useCanvas(() => drawHistogram);
  const hasLow = quantity !== "length";
  const drag = useDrag((press, element) => {
    frozenDomain.value = domain.value;
    const { left, width } = element.getBoundingClientRect();
    const under = ({ clientX }: PointerEvent): number => (clientX - left) / width;
    const end = hasLow && under(press) < (positionOf("low") + positionOf("high")) / 2 ? "low" : "high";
    if (press.target === canvas.current) moveEnd(end, under(press));
    return { move: (event) => moveEnd(end, under(event)), end: () => (frozenDomain.value = undefined) };
  });
  const field = (end: keyof Range, label: string): VNode => (
    <NumberField
      label={label}
      text={formatNumber(range[end], digitsWithin(range.low, range.high))}
      onChange={(value) => typeRangeEnd(end, value)}
    />
  );
  const handle = (end: keyof Range, label: string): VNode => (
    <div
      class="handle"
      style={{ left: `${100 * positionOf(end)}%` }}
      role="slider"
      tabindex={0}
      aria-label={label}
      aria-valuemin={domain.value!.low}
      aria-valuemax={domain.value!.high}
      aria-valuenow={range[end]}
      aria-valuetext={formatNumber(range[end])}
      onKeyDown={arrowKeys((direction) => moveEnd(end, positionOf(end) + direction * KEY_STEP))}
    />
  );
  return (
    <div class="ranging">
      {hasLow && field("low", "Range from")}
      <div class="range" {...drag}>
        <canvas ref={canvas} role="img" aria-label="Histogram and colour bar" />
        {hasLow && handle("low", "Low end of the range")}
        {handle("high", "High end of the range")}
      </div>
      {field("high", "Range to")}
      <span class="unit" data-testid="unit">
        {unit}
      </span>
      <Button icon="reset" label="Reset the range" shortcut="R" onPress={() => setRange(undefined)} />
    </div>
  );
}

function FlowWheel(): VNode {
  const ref = useCanvas(
    () => (context) => drawFlowWheel(context, { x: 0, y: 0, width: context.canvas.width }),
  );
  const title = "Hue is the direction of the flow, and saturation its length";
  return <canvas ref={ref} class="wheel" role="img" aria-label={title} title={title} />;
}

function Swatch({ colour, children }: RenderableProps<{ colour: string }>): VNode {
  return (
    <span class="key">
      <span class="swatch" style={{ background: colour }} />
      {children}
    </span>
  );
}

function BadPixelKey({ version, unit }: Shown): VNode {
  const { threshold } = selection;
  const labels = version.content === "labels";
  const field = (
    <NumberField
      label="Threshold"
      text={formatNumber(threshold.value)}
      onChange={(value = 1) => value >= 0 && (threshold.value = value)}
    />
  );
  return (
    <>
      <Swatch colour={cssColour(BAD_PIXEL_KEY.bad)}>
        {labels ? "Different" : ["Off by more than", field, unit]}
      </Swatch>
      <Swatch colour={cssColour(BAD_PIXEL_KEY.good)}>{labels ? "The same" : "Within it"}</Swatch>
      <Swatch colour={cssColour(BAD_PIXEL_KEY.missing)}>Missing</Swatch>
    </>
  );
}

function channelChoices(): Choice<number | null>[] {
  const [content, count] = [current.value?.content, current.value?.pyramid.channels ?? 1];
  if (count === 1) return [];
  const isColour = content === "picture" && (count === 3 || count === 4);
  const names =
    content === "flow" ? ["Horizontal", "Vertical"] : isColour ? ["Red", "Green", "Blue", "Alpha"] : [];
  const bands = Array.from(
    { length: count },
    (_, band) => [band, names[band] ?? `Band ${band + 1}`] as const,
  );
  return content === "values" ? bands : [[null, content === "flow" ? "Flow" : "Colour"], ...bands];
}

const channels = stable(channelChoices);
const badPixels = computed(() => (mainPicture.value?.slot === "bad" ? mainPicture.value.surface : undefined));

export function LegendBar(): VNode | null {
  const quantity = legend.value?.quantity;
  if (pointGuide.value || !(quantity || badPixels.value || channels.value.length > 0)) return null;
  return (
    <div class="legend" role="group" aria-label="Colours">
      {channels.value.length > 0 && (
        <Dropdown label="Shown channel" choices={channels.value} {...bound(view.channel)} />
      )}
      {quantity === "length" && <FlowWheel />}
      {quantity === "change" && <Swatch colour="#2166ac">Better</Swatch>}
      {quantity === "change" && <Swatch colour="#b2182b">Worse</Swatch>}
      {quantity === "values" && (
        <Dropdown label="Colour map" choices={named(COLOUR_MAPS)} {...bound(view.colourMap)} />
      )}
      {quantity === "values" && <Dropdown label="Scale" choices={named(SCALES)} {...bound(view.scale)} />}
      {badPixels.value && <BadPixelKey {...badPixels.value} />}
      {legend.value && <RangeControls {...legend.value} />}
    </div>
  );
}
