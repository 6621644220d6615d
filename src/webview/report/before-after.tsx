// What only a batch has: one method, before and after.
import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { headingOf } from "../../evaluation/metrics";
import type { Means, Report } from "../../evaluation/report";
import { FIGURES, figuresIn } from "../../evaluation/scores";
import { formatFigure } from "../../model/numbers";
import { bound, capitalised, Dropdown } from "../ui/toolkit";
import { Plot } from "./plot";
import {
  type Column,
  type Entry,
  type FigureInfo,
  gotWorse,
  headlineFigures,
  PARTS,
  type Scored,
  valueOf,
} from "./rows";
import { amount, count } from "./scene-table";

const COVERAGE = FIGURES.filter(({ name }) => name === "coverage");
const MARKS = { before: "Before", after: "After", worse: "After, where worse" };

const plotted = signal(FIGURES[0]);

function Change({ of, figure }: { of: Scored; figure: FigureInfo }): VNode {
  const change = valueOf(of, figure, "change");
  const size = Math.abs(change ?? 0);
  if (change === null || size < 0.05) return <span class="quiet">{change === null ? "–" : "0 %"}</span>;
  const verdict = gotWorse(of, figure) ? "worse" : "better";
  return (
    <span
      class={verdict}
      title={verdict}
    >{`${change < 0 ? "−" : "+"}${size.toFixed(size < 1 ? 1 : 0)} %`}</span>
  );
}

function Cards({ means, alone }: { means: Means; alone: boolean }): VNode {
  const shown = (figure: FigureInfo, part: "before" | "after"): string =>
    formatFigure(valueOf(means, figure, part), figure.perCent);
  const scenes = `${count(means.scored)} scene${means.scored > 1 ? "s" : ""} in ${means.unit ?? "an unknown unit"}`;
  return (
    <>
      {!alone && <h2>{scenes}</h2>}
      <ul class="cards" aria-label={`${alone ? "Overall" : scenes}, before and after`}>
        {[...headlineFigures(means.unit), ...COVERAGE].map((figure) => (
          <li>
            <p class="name">
              <span>{headingOf(figure, means.unit)}</span>
              <Change of={means} figure={figure} />
            </p>
            <p>
              <span class="quiet">{shown(figure, "before")} → </span>
              <b>{shown(figure, "after")}</b>
            </p>
          </li>
        ))}
      </ul>
    </>
  );
}

export function batchColumns({ overall }: Report): Column[] {
  if (overall.scored === 0) return [];
  return [...new Set([...headlineFigures(overall.unit), plotted.value])].flatMap((metric) =>
    PARTS.map((part) => ({
      metric,
      name: part,
      heading: capitalised(part),
      className: part,
      value: (entry) => valueOf(entry, metric, part),
      cell: (entry) =>
        part === "change" ? (
          <Change of={entry} figure={metric} />
        ) : (
          amount(valueOf(entry, metric, part), metric, overall.unit ? undefined : entry.unit)
        ),
    })),
  );
}

interface Props {
  readonly report: Report;
  readonly entries: readonly Entry[];
  readonly open: (entry: Entry) => void;
}

export function BeforeAndAfter({ report, entries, open }: Props): VNode {
  const { byUnit, unit } = report.overall;
  return (
    <>
      <section>
        {byUnit.map((means) => (
          <Cards means={means} alone={byUnit.length === 1} />
        ))}
        <p class="quiet">
          Means over the scenes with ground truth. Before is the input with its holes filled from the
          background.
        </p>
      </section>
      <section>
        <div class="line">
          <Dropdown
            label="Figure to plot"
            choices={figuresIn(unit).map((one) => [one, headingOf(one, unit)])}
            {...bound(plotted)}
          />
          {Object.entries(MARKS).map(([kind, text]) => (
            <span class="key">
              <span class={`swatch ${kind}`} />
              {text}
            </span>
          ))}
        </div>
        {byUnit.map((means) => (
          <Plot
            entries={entries.filter((entry) => entry.unit === means.unit)}
            figure={plotted.value}
            open={open}
          />
        ))}
      </section>
    </>
  );
}
