import { toCsv } from "../core/batch/csv";
import { mergeReports, reportStem } from "../core/batch/merge";
import { formatReport, parseReport, type Report } from "../core/batch/report";
import { childPath } from "../core/paths";
import { writeAtomically } from "../node/atomic-write";
import { nodeFiles } from "../node/file-system";
import { figuresTable } from "./figures";
import { counted, print } from "./terminal";

/** Writes the report as JSON and as CSV, and gives the path of the JSON. */
export async function saveReport(report: Report, folder: string): Promise<string> {
  const stem = childPath(folder, reportStem(report.shard));
  await writeAtomically([
    { path: `${stem}.csv`, content: toCsv(report) },
    { path: `${stem}.json`, content: formatReport(report) },
  ]);
  return `${stem}.json`;
}

export async function mergeReportFiles(paths: readonly string[]): Promise<Report> {
  const reports = new Map<string, Report>();
  for (const path of paths) reports.set(path, parseReport(await nodeFiles.read(path), path));
  return mergeReports(reports);
}

export function printOverall({ overall: { before, after, scored } }: Report): void {
  if (before && after)
    print(`Means over ${counted(scored, "scene")} with a truth:\n${figuresTable({ before, after })}`);
}
