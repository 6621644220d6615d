import * as vscode from "vscode";
import { version } from "../../../package.json";
import { overrule } from "../../model/depth/interpretation";
import { EdgewiseError } from "../../model/errors";
import { findTask } from "../../tasks/list";
import { thisProcess } from "../../node/process";
import { ScenePool } from "../../node/scene-pool";
import { onPaths } from "../../pipeline/batch/folder";
import { type BatchPlan, planBatch } from "../../pipeline/batch/plan";
import { reportPathOf } from "../../pipeline/batch/reports";
import { type BatchResult, type BatchRunner, describeTally, runBatch } from "../../pipeline/batch/run";
import { describeProgress } from "../../pipeline/batch/scenes";
import { sameDrive } from "../files/storage";
import { editorHost } from "../host";
import type { Choices } from "../layers/interpretations";
import { asPlainText, log, announce, warn } from "../log";
import { withRunnerPanel } from "../page/page-runner";
import { signalOf } from "../progress";
import { showReport } from "../report";
import type { Catalogue } from "./catalogue";
import { countOf, DataNode, selectionOf } from "./nodes";
import { askDataSet, askDestination, askMethod, type Destination } from "./questions";

function runWithProgress(plan: BatchPlan, runner: BatchRunner, closed: AbortSignal): Thenable<BatchResult> {
  const { title } = findTask(plan.settings.task);
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (bar, token) => {
    let shown = 0;
    bar.report({ message: "looking for what is done already" });
    return runBatch(plan, runner, {
      signal: AbortSignal.any([closed, signalOf(token)]),
      onProgress(progress) {
        bar.report({
          message: asPlainText(describeProgress(progress)),
          increment: 100 * (progress.fraction - shown),
        });
        shown = progress.fraction;
      },
      onScene({ error }) {
        if (error) log.error(error);
      },
    });
  });
}

function runInEditor(plan: BatchPlan, { root }: Destination): Promise<BatchResult> {
  return withRunnerPanel("Edgewise Batch", async (page, solver) => {
    const host = onPaths(editorHost(solver), root);
    // The threads open the plan's paths as they are, which a virtual drive's and Windows' do not allow.
    const isOnDisk = root.scheme === "file" && root.path === root.fsPath;
    // If the page cannot tell, each scene says why.
    const usesGpu = await solver.usesGpu().catch(() => true);
    const pool = isOnDisk && !usesGpu ? new ScenePool(host) : undefined;
    try {
      return await runWithProgress(
        plan,
        { host, pool, root: root.path, version, process: thisProcess },
        page.closed,
      );
    } finally {
      await pool?.stop();
    }
  });
}

let isRunning = false;

async function run(plan: BatchPlan, destination: Destination): Promise<void> {
  if (isRunning) throw new EdgewiseError("A batch is running already. Wait for it, or cancel it.");
  isRunning = true;
  const { report, ...tally } = await runInEditor(plan, destination).finally(() => (isRunning = false));
  const summary = describeTally(tally);
  log.info(summary);
  if (!report)
    return void vscode.window.showInformationMessage(`Cancelled. ${summary} Run it again to go on.`);
  if (tally.failed > 0) warn(`${summary} The report says why.`);
  else announce(summary);
  const file = destination.output.with({ path: reportPathOf(plan.output) });
  await showReport(file);
}

/** The view passes the clicked row and the selection. A row that it is just rebuilding arrives as undefined. */
function rowsIn(args: readonly unknown[]): DataNode[] {
  const [row, selection] = args;
  const rows: readonly unknown[] =
    Array.isArray(selection) && selection.includes(row) ? selection : args.slice(0, 1);
  if (rows.some((one) => one === undefined || one === null))
    throw new EdgewiseError("The list of scenes changed just then. Choose the scenes again.");
  return rows.filter((one) => one instanceof DataNode);
}

/** With no row given, a set is asked for. */
export async function refineScenes(
  catalogue: Catalogue,
  choices: Choices,
  args: readonly unknown[],
): Promise<void> {
  const nodes = rowsIn(args);
  const { home, selections } = await selectionOf(nodes.length > 0 ? nodes : [await askDataSet(catalogue)]);
  const title = `Refine ${countOf(selections.reduce((sum, { scenes }) => sum + scenes.length, 0))}`;
  const method = await askMethod(title, home);
  const destination = await askDestination(title, home, method);
  if (!sameDrive(home, destination.output))
    throw new EdgewiseError(
      `${destination.output.path} is on another file system than the scenes. Choose a folder on theirs.`,
    );

  // An encoding chosen in the editor holds for the batch too.
  const asChosen = selections.map(({ dataSet, scenes }) => {
    const interpretationOf = (path: string): object => {
      const uri = home.with({ path });
      return overrule(dataSet.interpretationOf(path), choices.ofFile(uri) ?? choices.ofFolder(uri));
    };
    return { dataSet: { ...dataSet, interpretationOf }, scenes };
  });
  const plan = planBatch(asChosen, {
    settings: method.settings,
    source: home.path,
    output: destination.output.path,
  });
  if (plan.total === 0)
    throw new EdgewiseError(
      "None of these scenes has a file to start from. Select scenes that have a depth map.",
    );
  if (plan.leftOut.length > 0)
    warn(
      `Leaving out ${countOf(plan.leftOut.length)} with nothing to start from, such as ${plan.leftOut[0]}.`,
    );
  await run(plan, destination);
}
