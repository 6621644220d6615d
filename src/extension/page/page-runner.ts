import * as vscode from "vscode";
import { mapValues, type PreparedJob } from "../../model/job";
import { Turns } from "../../model/turns";
import type { Solution } from "../../pipeline/ports";
import type { CallHooks } from "../../protocol/peer";
import { fetchSolved } from "../../protocol/solving";
import { layerOf } from "../layers/layer-set";
import { type PixelSource, layerHandlers, sourceById } from "../layers/source";
import { unlessAborted } from "../progress";
import { engineSetting } from "../settings";
import { GpuStart } from "../solving/gpu-start";
import { solverThreads } from "../solving/threads";
import { PageConnection, bootPage } from "./connection";

/** Solves on a page's GPU, or else on the host's threads. One at a time: a page holds one result. */
export class PageRunner {
  /** The inputs of the solve under way, which the page must be served. */
  lent: readonly PixelSource[] = [];
  readonly gpuStart = new GpuStart();
  private readonly turns = new Turns();
  /** Once `auto` has left the GPU it never goes back, so a slow page is asked only until then. */
  private lacksGpu = false;

  /** `inform` brings the page up to date. If it knows the job already, it solves it only once. */
  constructor(
    private readonly page: Pick<PageConnection, "call">,
    private readonly onThreads = solverThreads.solve,
    private readonly inform: () => Promise<unknown> = () => Promise.resolve(),
  ) {}

  async usesGpu(signal?: AbortSignal): Promise<boolean> {
    const choice = engineSetting();
    if (choice !== "auto") return choice === "gpu";
    this.lacksGpu ||= (await this.page.call("engine", { choice }, { signal })) === "cpu";
    return !this.lacksGpu;
  }

  solve(job: PreparedJob<PixelSource>, hooks: CallHooks): Promise<Solution> {
    const turn = this.turns.take(hooks.signal, async () => {
      const isTooSmall = engineSetting() === "auto" && !this.gpuStart.paysFor(job);
      if (isTooSmall || !(await this.usesGpu(hooks.signal))) return this.onThreads(job, hooks);
      await unlessAborted(this.inform(), hooks.signal);
      this.lent = Object.values(job.inputs);
      return this.inPage(job, hooks).finally(() => (this.lent = []));
    });
    return unlessAborted(turn, hooks.signal);
  }

  private async inPage(job: PreparedJob<PixelSource>, hooks: CallHooks): Promise<Solution> {
    const inputs = mapValues(job.inputs, (source) => layerOf(source, "input"));
    const parts = job.wantConfidence ? (["output", "confidence"] as const) : (["output"] as const);
    const solved = await fetchSolved(this.page, { ...job, inputs, engine: engineSetting() }, parts, hooks);
    return { ...solved, output: solved.output! };
  }
}

/**
 * Opens a tab that does nothing but solve. Only a webview reaches the GPU, and only one that has been shown runs.
 * Closing the tab cancels: `page.closed` aborts, and every solve rejects with a CancelledError.
 */
export async function withRunnerPanel<Result>(
  title: string,
  action: (page: Pick<PageConnection, "call" | "closed">, solver: PageRunner) => Promise<Result>,
): Promise<Result> {
  const where = { viewColumn: vscode.ViewColumn.Active, preserveFocus: true };
  const panel = vscode.window.createWebviewPanel("edgewise.solver", title, where, {
    retainContextWhenHidden: true,
  });
  const handlers = { ready: () => ({}), ...layerHandlers((id) => sourceById(solver.lent, id)) };
  const page = new PageConnection<keyof typeof handlers>(panel.webview, handlers);
  const solver: PageRunner = new PageRunner(page);
  panel.onDidDispose(() => page.dispose());
  bootPage(panel.webview, { script: "runner-page.js" });
  return action(page, solver).finally(() => void panel.dispose());
}
