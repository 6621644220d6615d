import { EdgewiseError } from "../errors";
import type { Shard } from "./plan";
import { reportOf, type Report } from "./report";

export const REPORT_STEM = "edgewise-report";

export function reportStem(shard?: Shard): string {
  return shard ? `${REPORT_STEM}.${shard.index}-of-${shard.count}` : REPORT_STEM;
}

export function isShardReport(name: string): boolean {
  return name.startsWith(REPORT_STEM) && /^\.\d+-of-\d+\.json$/.test(name.slice(REPORT_STEM.length));
}

function batchOf({ task, preset, parameters, total, shard }: Report): string {
  return JSON.stringify([task, preset, Object.entries(parameters).sort(), total, shard?.count]);
}

/** Joins the reports of all shards of one batch, by the paths that they were read from. */
export function mergeReports(reports: ReadonlyMap<string, Report>): Report {
  const [[firstPath, first]] = reports;
  const seen = new Set<number>();
  for (const [path, report] of reports) {
    const refuse = (problem: string): Error => new EdgewiseError(`${path}: ${problem}`);
    if (!report.shard) throw refuse("This is not a shard's report. Leave it out.");
    if (batchOf(report) !== batchOf(first))
      throw refuse(
        `This has other settings or scenes than ${firstPath}. Name the reports of one batch only.`,
      );
    if (seen.has(report.shard.index))
      throw refuse(`Shard ${report.shard.index} is given twice. Name it once.`);
    seen.add(report.shard.index);
  }
  const count = first.shard?.count ?? 1;
  for (let index = 1; index <= count; index++) {
    if (!seen.has(index))
      throw new EdgewiseError(
        `${firstPath}: Shard ${index} has no report. Run --shard ${index}/${count} first.`,
      );
  }
  const rows = [...reports.values()].flatMap(({ scenes }) => scenes);
  if (new Set(rows.map(({ input }) => input)).size !== first.total)
    throw new EdgewiseError(`${firstPath}: The scenes changed while the shards ran. Run all of them again.`);
  return reportOf({ ...first, shard: undefined }, rows);
}
