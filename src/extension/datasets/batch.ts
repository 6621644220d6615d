import * as vscode from "vscode";
import { REPORT_STEM } from "../../core/batch/merge";
import type { BatchPlan } from "../../core/batch/plan";
import { formatReport, type Report } from "../../core/batch/report";
import { describeDuration, runBatch, type BatchHost, type BatchProgress } from "../../core/batch/run";
import { CancelledError } from "../../core/errors";
import { findTask } from "../../core/tasks/list";
import { checkDestination } from "../files/write";
import { asPlainText, log } from "../log";
import { signalOf } from "../progress";
import { withSolverPanel } from "../solving/panel";
import { editorBatchHost, type BatchPlace } from "./batch-host";

export interface Tally {
  solved: number;
  skipped: number;
  failed: number;
}

function describeProgress({ scene, finished, count, secondsLeft }: BatchProgress): string {
  const left = secondsLeft === undefined ? "" : `, about ${describeDuration(secondsLeft)} left`;
  return asPlainText(`${finished + 1} of ${count}${left}: ${scene}`);
}

function runWithProgress(
  plan: BatchPlan,
  host: BatchHost,
  closed: AbortSignal,
  tally: Tally,
): Thenable<Report> {
  const { title } = findTask(plan.settings.task);
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (bar, token) => {
    let shown = 0;
    bar.report({ message: "looking for what is done already" });
    return runBatch(plan, host, {
      signal: AbortSignal.any([closed, signalOf(token)]),
      onProgress(progress) {
        bar.report({ message: describeProgress(progress), increment: 100 * (progress.fraction - shown) });
        shown = progress.fraction;
      },
      onScene({ error }, wasSkipped) {
        tally[wasSkipped ? "skipped" : error ? "failed" : "solved"]++;
        if (error) log.error(error);
      },
    });
  });
}

/** Runs the plan and writes its report. There is none if the user cancels; what was finished stays. */
export async function runInEditor(
  plan: BatchPlan,
  place: BatchPlace,
): Promise<Tally & { report?: vscode.Uri }> {
  const report = vscode.Uri.joinPath(place.output, `${REPORT_STEM}.json`);
  await checkDestination(report, { inputs: [], root: place.root });
  const tally = { solved: 0, skipped: 0, failed: 0 };
  try {
    await withSolverPanel("Edgewise Batch", async ({ page, solver }) => {
      const host = editorBatchHost(place, solver);
      await host.write(report.path, formatReport(await runWithProgress(plan, host, page.closed, tally)));
    });
    return { ...tally, report };
  } catch (error) {
    if (error instanceof CancelledError) return tally;
    throw error;
  }
}
