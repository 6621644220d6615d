// Figures and reports, on the terminal and on disk.
import { type Effect, formatShare, MOVED_BY } from "../model/effect";
import { headingOf, type Metric } from "../evaluation/metrics";
import { figuresIn } from "../evaluation/scores";
import type { Figures, Report } from "../evaluation/report";
import type { Summary } from "../evaluation/summary";
import {
  describePair,
  describeScenes,
  describeShared,
  neighbouringPairs,
  tableOf,
} from "../evaluation/tables";
import { brief, table, counted, print, tidy } from "./terminal";

/** A column for each set of figures, under its heading. */
export function figuresTable(
  columns: Readonly<Record<string, Figures>>,
  metrics: readonly Metric[],
  unit?: string,
): string {
  const rows = metrics.map(({ name, perCent, ...metric }) => [
    headingOf(metric, unit),
    ...Object.values(columns).map((figures) =>
      perCent ? (figures[name]?.toFixed(2) ?? "–") : brief(figures[name]),
    ),
  ]);
  return table([["", ...Object.keys(columns)], ...rows], true);
}

export function describeEffect({ filled, moved, flyingBefore, flyingAfter }: Effect): string {
  return (
    `Filled ${formatShare(filled)} of the pixels, and moved ${formatShare(moved)} of the values by over ${100 * MOVED_BY} %. ` +
    `Flying pixels: ${formatShare(flyingBefore)} before, ${formatShare(flyingAfter)} after.`
  );
}

export function printOverall({ overall }: Report): void {
  for (const { scored, unit, before, after } of overall.byUnit) {
    const heading = `Means over ${counted(scored, "scene")} with a truth, in ${unit ?? "the files' own unit"}:`;
    if (before && after) print(`${heading}\n${figuresTable({ before, after }, figuresIn(unit))}`);
  }
}

const SCENES_PRINTED = 3;

/** A column for each method, the best first. */
export function printSummary(summary: Summary): void {
  const { metrics, rows } = tableOf(summary);
  const lines = metrics.map((metric, at) => [
    headingOf(metric, summary.unit),
    ...rows.map(({ cells }) => cells[at].text),
  ]);
  const worst = summary.methods.filter(({ worst }) => worst.length > 0);
  const paragraphs = [
    summary.protocol,
    [describeShared(summary), ...table([["", ...rows.map(({ name }) => name)], ...lines], true).split("\n")],
    neighbouringPairs(summary).map((pair) => describePair(pair, summary)),
    worst.map(({ name, worst }) => `Worst for ${name}: ${describeScenes(worst.slice(0, SCENES_PRINTED))}`),
  ];
  print(paragraphs.flatMap((texts) => texts.map(tidy).join("\n") || []).join("\n\n"));
}
