import { type Command, Option } from "commander";
import { METRIC_NAMES, type MetricName } from "../../evaluation/metrics";
import type { Evaluation, Shard } from "../../evaluation/report";
import { distinctRemarks, summarise } from "../../evaluation/summary";
import { UsageError } from "../../model/errors";
import { corePath, disk } from "../../node/disk";
import { evaluateFolders } from "../../node/evaluation";
import { parseShard } from "../../pipeline/batch/plan";
import { describeProgress } from "../../pipeline/batch/scenes";
import { saveEvaluation } from "../../pipeline/evaluate/run";
import { interpretationOf, truthInterpretationOf } from "../interpretation-flags";
import { printSummary } from "../reports";
import {
  addScoringFlags,
  masksOf,
  parseList,
  type ScoringFlags,
  scoringOfFlags,
  withFlags,
} from "../scoring-flags";
import { threadsOption } from "../task-flags";
import { complain, counted, note, printJson, showProgress } from "../terminal";
import { collectRarely } from "../../node/v8";

interface Flags extends ScoringFlags {
  readonly truth: string;
  readonly output?: string;
  readonly names?: readonly string[];
  readonly rankBy?: MetricName;
  readonly shard?: Shard;
  readonly threads?: number;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Prints an evaluation, with its warnings even under --quiet. `more` joins the JSON. */
export function showEvaluation(
  report: Evaluation,
  { rankBy, json }: Pick<Flags, "rankBy" | "json">,
  more: object,
): void {
  const summary = summarise(report, { rankBy });
  for (const warning of summary.warnings) complain(withFlags(warning));
  const { scoring, unpaired, shard, total } = report;
  if (json) printJson({ ...summary, scoring, unpaired, shard, total, ...more });
  else if (summary.ranking.length > 0) printSummary(summary);
  if (report.overall.failed > 0) process.exitCode = 1;
}

async function evaluate(folders: string[], flags: Flags): Promise<void> {
  const { names, shard, force, rankBy } = flags;
  const output = flags.output === undefined ? undefined : corePath(flags.output);
  if (shard && output === undefined)
    throw new UsageError("A shard needs a folder for its report. Add -o FOLDER.");
  collectRarely();
  let skipped = 0;
  const report = await evaluateFolders(
    {
      folders: folders.map(corePath),
      truth: corePath(flags.truth),
      masks: masksOf(flags),
      scoring: scoringOfFlags(flags),
      interpretation: interpretationOf(flags),
      truthInterpretation: truthInterpretationOf(flags),
      ...{ names, output, shard, force },
    },
    {
      onProgress: (progress) => showProgress(`Scene ${describeProgress(progress)}`),
      onScene: (_, wasSkipped) => (skipped += Number(wasSkipped)),
    },
    flags.threads,
  );
  for (const { text, isError } of distinctRemarks(report)) (isError ? complain : note)(withFlags(text));
  const saved = output === undefined ? undefined : await saveEvaluation(disk, output, report, rankBy);
  if (saved)
    note(
      `${counted(report.scenes.length - skipped, "scene")} scored, ${skipped} done before. The report is ${saved.path}.`,
    );
  if (saved?.joined) note(`All shards are done. The joined report is ${saved.joined}.`);
  showEvaluation(report, flags, { skipped, report: saved?.path });
}

export function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("Score folders of results against a folder of truths, and rank them.")
    .usage("<folders...> --truth <folder> [options]")
    .argument("<folders...>", "A folder for each method. Its files are paired with the truths by name.")
    .requiredOption("--truth <folder>", "The truths, or a data set that has them.")
    .option(
      "-o, --output <folder>",
      "Write the report there, as JSON, CSV, Markdown and LaTeX. A second run does only what is new.",
    )
    .option("--names <a,b,...>", "What to call the methods. By default, as their folders.", parseList)
    .option("--mask <folder>", "Score only the pixels that are white in these masks.")
    .option("--no-masks", "Score occluded pixels too, under a protocol that would leave them out.")
    .addOption(
      new Option(
        "--rank-by <metric>",
        "By default the protocol's own, or else absRel for depth and mae for pixels.",
      ).choices(METRIC_NAMES),
    )
    .option("--shard <I/N>", "Do only part I of N, with I from 1.", parseShard)
    .addOption(threadsOption("Scenes scored at once. By default one for each core."))
    .option("-f, --force", "Score again what was scored before.");
  addScoringFlags(command).action(evaluate);
}
