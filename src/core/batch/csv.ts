import { FIGURES } from "../metrics/scores";
import type { Figures, Report } from "./report";

type Cell = string | number | null | undefined;

/** A spreadsheet would run text that begins like a formula; an apostrophe keeps it text. */
function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function figureCells({ before, after }: { before?: Figures; after?: Figures }): Cell[] {
  return FIGURES.flatMap(({ name }) => [before?.[name], after?.[name]]);
}

/** A row for each scene. The byte-order mark makes Excel read names as UTF-8. */
export function toCsv({ scenes }: Report): string {
  const figures = FIGURES.flatMap(({ name }) => [`${name}_before`, `${name}_after`]);
  const lines = [
    ["scene", "status", "input", "output", ...figures, "error"],
    ...scenes.map((row) => [row.scene, row.status, row.input, row.output, ...figureCells(row), row.error]),
  ];
  return `\uFEFF${lines.map((cells) => `${cells.map(formatCell).join(",")}\r\n`).join("")}`;
}
