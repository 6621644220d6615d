// The Accuracy section: the errors of the shown versions, or with no truth what the task changed.
import type { VNode } from "preact";
import { type MapKind, metricOf } from "../../evaluation/metrics";
import { metricsShown, protocolOf } from "../../evaluation/protocol";
import type { Scores } from "../../evaluation/scores";
import { type Effect, MOVED_BY, formatShare } from "../../model/effect";
import { formatFigure } from "../../model/numbers";
import type { Figures } from "../analyses";
import { ask } from "../state/host";
import { headingOf, scoreOf, scoredPairs, shownEffect, stalePair } from "../state/scoring";
import { solving } from "../state/solving";
import { awaitsTruth, keyOfRole, truth } from "../state/versions";
import { playing, selection } from "../state/view";
import { DropdownRow, Note, Table } from "../ui/controls";
import { Button, bound } from "../ui/toolkit";
import { ScoringOptions } from "./scoring-options";

interface Column {
  readonly label: string;
  readonly scores: Scores;
}

const PIXELS = [
  ["all", "All"],
  ["nonOccluded", "Non-occluded"],
] as const;
const UNRANKED = "Scored only where it has values, which are the easier pixels";

function FigureTable({ columns, kind }: { columns: readonly Column[]; kind?: MapKind }): VNode {
  const fullest = Math.max(...columns.map(({ scores }) => scores.coverage ?? 0));
  const rivals = columns.filter(({ scores }) => (scores.coverage ?? 0) > fullest - 1);
  const suited = metricsShown(selection.scoring.value, kind).filter(({ name }) => name !== "coverage");
  const known = [...suited, metricOf("coverage")].filter(({ name }) =>
    columns.some(({ scores }) => scores[name] !== null),
  );
  const rows = known.map(({ name, label, perCent, higherIsBetter }) => {
    const values = rivals.map(({ scores }) => scores[name] ?? NaN);
    const best = new Set(values).size > 1 ? (higherIsBetter ? Math.max : Math.min)(...values) : undefined;
    const cells = columns.map((column) => {
      const text = formatFigure(column.scores[name], perCent);
      if (!rivals.includes(column))
        return (
          <span class="quiet" title={UNRANKED}>
            {text}
          </span>
        );
      return column.scores[name] === best ? <strong>{text}</strong> : text;
    });
    return [perCent ? `${label} %` : label, ...cells];
  });
  return <Table label="Error figures" columns={columns.map(({ label }) => label)} rows={rows} />;
}

function Errors({ standard }: { standard: string }): VNode {
  const scores = scoredPairs.value.map((pair) => ({ label: headingOf(pair[0]), ...scoreOf(pair) }));
  const column = (label: string, figures?: Figures): Column[] =>
    figures ? [{ label, scores: figures[selection.pixels.value] ?? figures.all }] : [];
  const columns = scores.flatMap(({ label, scored }) => [
    ...column(label, scored),
    ...column("Holes filled", scored?.filled),
  ]);
  const { kind, unit } = scores.find(({ scored }) => scored)?.scored ?? {};
  const { protocol } = selection.scoring.value;
  const lacksMask = protocolOf({ protocol }).isMasked && !scores.some(({ scored }) => scored?.nonOccluded);
  // The metrics speak of any pair as "the result" and "the truth".
  const about = (label: string, text: string): string =>
    text.replace(/^The result/, () => label).replace(/\bthe truth\b/g, () => standard);
  return (
    <>
      <p class="quiet" data-testid="standard">
        {truth.value ? "Against" : "No ground truth: the difference from"} {standard}
      </p>
      {columns.length > 0 && <FigureTable columns={columns} kind={kind} />}
      {protocol && unit && <p class="quiet">Errors are in {unit}.</p>}
      {columns.length > 0 && lacksMask && (
        <Note level="warning" text="This protocol leaves out occluded pixels, but there is no mask." />
      )}
      {scores.map(({ label, problem }) => problem && <Note level="warning" text={about(label, problem)} />)}
      {scores.map(({ label, scored }) => scored?.notices.map((text) => <Note text={about(label, text)} />))}
    </>
  );
}

function Changes({ filled, moved, flyingBefore, flyingAfter }: Effect): VNode {
  const row = (label: string, title: string, after: number, before?: number) => [
    <span title={title}>{label}</span>,
    before === undefined ? "" : formatShare(before),
    formatShare(after),
  ];
  const rows = [
    row("Filled", "The share of the pixels that were holes and now have a value", filled),
    row("Moved", "The share of the input's values that have moved", moved),
    row(
      "Flying",
      "The share of the pixels that lie in the empty space between two surfaces",
      flyingAfter,
      flyingBefore,
    ),
  ];
  return (
    <>
      <p class="quiet" data-testid="standard">
        No ground truth. A value has moved if it changed by over {100 * MOVED_BY} %.
      </p>
      <Table label="Changes" columns={["Input", "Result"]} rows={rows} />
    </>
  );
}

export function Accuracy(): VNode {
  if (playing.value) return <p class="quiet">Pause to see a frame's figures.</p>;
  const [standard, masked] = [scoredPairs.value.at(0)?.[1], keyOfRole("mask") !== undefined];
  const add = (label: string, role: "truth" | "mask"): VNode => (
    <div class="actions">
      <Button label={label} onPress={() => ask("addLayer", { role })} />
    </div>
  );
  return (
    <>
      <div class="figures" aria-busy={stalePair.value !== undefined || solving.value || awaitsTruth.value}>
        {standard && <Errors standard={standard.label} />}
        {shownEffect.value && <Changes {...shownEffect.value} />}
      </div>
      {standard && truth.value && masked && (
        <DropdownRow label="Pixels" choices={PIXELS} {...bound(selection.pixels)} />
      )}
      {standard && <ScoringOptions />}
      {truth.value && !standard && (
        <p class="quiet">This is the ground truth. Compare it with another version.</p>
      )}
      {!truth.value && !awaitsTruth.value && add("Choose Ground Truth…", "truth")}
      {truth.value && standard && !masked && add("Choose Occlusion Mask…", "mask")}
    </>
  );
}
