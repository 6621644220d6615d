import { fullRange } from "../colour/distribution";
import { axisOf, ticksOf, widened } from "../colour/scale";
import { profilePath } from "../measure/profile";
import { digitsWithin, formatNumber, mix, withUnit } from "../numbers";
import { html, svg } from "../ui/dom";

export interface Series {
  readonly label: string;
  readonly values: readonly number[];
}

const [WIDTH, HEIGHT, PADDING] = [264, 140, 8];

/** The last series is the one being judged, and gets the strong line. */
export function profilePlot(series: readonly Series[], unit: string): HTMLElement {
  const range = widened(fullRange(Float32Array.from(series.flatMap(({ values }) => values))));
  const { position } = axisOf("linear", range);
  const toY = (value: number): number => mix(HEIGHT - PADDING, PADDING + 6, position(value));
  const style = (index: number): string => (index === series.length - 1 ? "current" : "reference");
  const ticks = ticksOf(range, 4);
  const tickText = (tick: number): string =>
    withUnit(formatNumber(tick, digitsWithin(range.low, range.high)), tick === ticks.at(-1) ? unit : "");

  const plot = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `Profile from ${formatNumber(range.low)} to ${formatNumber(range.high)}`,
    },
    ...ticks.map((tick) => svg("path", { class: "grid", d: `M0 ${Math.round(toY(tick)) + 0.5}H${WIDTH}` })),
    ...series.map(({ values }, index) =>
      svg("path", { class: `series ${style(index)}`, d: profilePath(values, WIDTH, toY) }),
    ),
    ...ticks.map((tick) => svg("text", { x: 1, y: toY(tick) - 3 }, tickText(tick))),
  );
  const keys = series.map(({ label }, index) =>
    html("span", { class: `key ${style(index)}` }, html("span", { class: "dash" }), label),
  );
  return html("figure", { class: "plot" }, plot, html("figcaption", {}, ...keys));
}
