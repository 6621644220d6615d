import type { ComponentChildren } from "preact";
import { type FIGURES, figuresIn } from "../../evaluation/scores";
import type { Metric } from "../../evaluation/metrics";
import type { AnyReport, Row } from "../../evaluation/report";

export type FigureInfo = (typeof FIGURES)[number];

export interface Entry extends Row {
  /** Its place in the report. */
  readonly index: number;
}

export type Scored = Pick<Row, "before" | "after">;

export const PARTS = ["before", "after", "change"] as const;
export type Part = (typeof PARTS)[number];

/** A column of the table of scenes. */
export interface Column {
  readonly metric: Metric;
  /** A method, or a part of a batch's figure. */
  readonly name: string;
  readonly heading: string;
  readonly className?: string;
  readonly value: (entry: Entry) => number | null;
  readonly cell: (entry: Entry) => ComponentChildren;
}

/** By scene name, unless a column is given by its key. */
export interface Order {
  readonly by?: string;
  readonly descending: boolean;
}

export const keyOf = ({ metric, name }: Column): string => `${metric.label} ${name}`;

/** MAE, RMSE and bad-1, or AbsRel where that means nothing. */
export function headlineFigures(unit?: string): FigureInfo[] {
  return figuresIn(unit)
    .filter(({ name }) => ["mae", "rmse", "bad1", "absRel"].includes(name))
    .slice(0, 3);
}

/** The change is in per cent of the figure before. */
export function valueOf(scored: Scored, { name }: FigureInfo, part: Part): number | null {
  if (part !== "change") return scored[part]?.[name] ?? null;
  const [before, after] = [scored.before?.[name] ?? null, scored.after?.[name] ?? null];
  if (before === null || after === null) return null;
  return before === after ? 0 : before === 0 ? null : (100 * (after - before)) / before;
}

export function gotWorse(scored: Scored, figure: FigureInfo): boolean {
  const rise = (valueOf(scored, figure, "after") ?? NaN) - (valueOf(scored, figure, "before") ?? NaN);
  return figure.higherIsBetter ? rise < 0 : rise > 0;
}

/** Scenes that lack the figure come last either way. The report itself is in the order of names. */
export function inOrder(
  { scenes }: AnyReport,
  columns: readonly Column[],
  { by, descending }: Order,
): Entry[] {
  const column = columns.find((one) => keyOf(one) === by);
  const sign = descending ? -1 : 1;
  const keyed = scenes.map((row, index) => {
    const entry = { ...row, index };
    return { entry, key: column ? column.value(entry) : index };
  });
  const known = keyed.filter(({ key }) => key !== null).sort((a, b) => sign * (a.key! - b.key!));
  return [...known, ...keyed.filter(({ key }) => key === null)].map(({ entry }) => entry);
}
