import * as vscode from "vscode";
import { CancelledError, EdgewiseError, messageOf } from "../../model/errors";
import { mapValues, type PreparedJob } from "../../model/job";
import { findTask } from "../../tasks/list";
import { checkJob } from "../../pipeline/options";
import type { Host } from "../../pipeline/ports";
import type { HostCalls, TunedJob } from "../../protocol/calls";
import type { Handlers } from "../../protocol/peer";
import { jobKey, solvingHandlers } from "../../protocol/solving";
import { type Pair, type View, type PageJob, type PageState, LIVE_RESULT } from "../../protocol/state";
import { editorHost } from "../host";
import { keyOf } from "../layers/layer-set";
import { pack } from "../layers/pack";
import { keepChoicesOfPage } from "../layers/questions";
import { layerHandlers, type PixelSource, sourceById } from "../layers/source";
import { reportError, log } from "../log";
import { PageConnection, bootPage } from "../page/connection";
import { PageRunner } from "../page/page-runner";
import { pickLayer } from "../versions";
import type { Work } from "../work/history";
import type { DepthDocument } from "./document";
import { exportPng, exportPoints } from "./exports";
import { Frames } from "./frames";
import { placeLayers } from "./places";
import { replaceInput, setUp, withoutCameras } from "./set-up";

/** The ways from an editor to another. */
interface Ways {
  /** Opens the next or previous file of the folder. */
  readonly step: (by: 1 | -1) => Promise<void>;
  /** The editor of the frame on screen. */
  readonly onShownFrame: () => Promise<DepthEditor>;
}

/** One webview on a document. A document has several when it is split or is one side of a diff. */
export class DepthEditor implements vscode.Disposable {
  readonly page: PageConnection;
  readonly frames: Frames;
  /** As the page last reported it, or as it is to start. */
  view?: View;
  /** The other side, while this is one side of a diff. */
  partner?: DepthEditor;

  private readonly runner: PageRunner;
  private readonly listener: vscode.Disposable;
  private published?: string;
  /** As the page last heard of it. */
  private job?: PageJob;

  constructor(
    readonly document: DepthDocument,
    readonly panel: vscode.WebviewPanel,
    ways: Ways,
    private publishing: Promise<unknown>,
  ) {
    this.frames = new Frames(document, () => void this.publish());
    this.page = new PageConnection(panel.webview, {
      ...layerHandlers((id) => this.runner.lent.find((source) => source.id === id) ?? this.frames.source(id)),
      ...solvingHandlers((job: TunedJob, hooks) => document.solves.solve(this.prepared(job), hooks)),
      paysForGpu: ({ job }) => this.runner.gpuStart.paysFor(this.prepared(job)),
      ...editorHandlers(this, ways),
      ready: () => {
        this.published = undefined;
        void this.publish();
        return { view: this.view ?? this.partner?.view };
      },
    });
    this.runner = new PageRunner(this.page, document.solves.solveCopy, () => this.publish());
    this.listener = document.onDidChange(() => {
      void this.publish();
      void this.partner?.publish();
    });
    // A hidden page is retained, and cannot tell by itself that it is hidden. This listener ends with the panel.
    panel.onDidChangeViewState(() => {
      this.page.call("perform", { action: panel.visible ? "wake" : "rest" }).catch(() => undefined);
    });
    bootPage(panel.webview, { script: "viewer.js", style: "viewer.css" });
    // The file does not wait for the listing of a large data set. A fault in that is reported with the companions.
    publishing.then(() => this.frames.find()).catch((error) => log.warn(messageOf(error)));
  }

  /** Brings the page up to date, in order. Settles once it is, and never rejects. */
  publish(): Promise<unknown> {
    return (this.publishing = this.publishing.then(() => this.sendState()).catch(reportError));
  }

  /** Runs jobs for this page, on the pixels that the document holds. */
  get host(): Host<vscode.Uri, PixelSource> {
    return editorHost(this.runner, (spec) => {
      this.document.arrange();
      return this.document.layers.borrow(spec);
    });
  }

  async compare(pair: Pair): Promise<void> {
    await this.publish();
    await this.page.call("compare", pair);
  }

  /** Shows the live result with a wipe against the input that it is a new version of. */
  async showResult(): Promise<void> {
    const work = this.document.history.shown;
    if (!work) return;
    const source = this.document.arrange().inputs[findTask(work.task).inputs[0].name];
    await this.compare({ a: source.key, b: LIVE_RESULT });
  }

  /** Takes the timeline back to the opened file. */
  showOwnFrame(): void {
    if (!this.frames.sequence) return;
    this.frames.show(this.frames.own);
    this.page.call("perform", { action: "showOwnFrame" }).catch(() => undefined);
  }

  /** Shows, solves and writes a command's work. */
  async run(work: Work<vscode.Uri>, writes?: "all" | "results"): Promise<void> {
    const onStart = (): void => void this.showResult().catch(reportError);
    await this.document.model.run(work, { signal: this.page.closed, writes, onStart });
    // The file may be written before the page has even loaded.
    await this.publish();
  }

  dispose(): void {
    unlink(this);
    this.listener.dispose();
    this.frames.dispose();
    this.page.dispose();
  }

  /** A page may still ask for a job that has just been replaced. It will hear of the new one. */
  private prepared({ task, inputs, ...tuning }: TunedJob): PreparedJob<PixelSource> {
    const job = this.job && { ...this.job, ...tuning };
    if (!job || jobKey(job) !== jobKey({ ...job, task, inputs })) throw new CancelledError();
    if (job.problem) throw new EdgewiseError(job.problem);
    return { ...job, inputs: mapValues(inputs, ({ id }) => sourceById(this.document.layers.inUse, id)) };
  }

  private async sendState(): Promise<void> {
    if (this.page.closed.aborted) throw new CancelledError();
    const { document, partner } = this;
    // A diff shows the two files as they are, whatever is being tuned in another tab.
    const asDiff = partner && {
      job: undefined,
      sequence: undefined,
      tasks: [],
      diff: await sharedRange([this, partner]),
    };
    const state = { ...(await document.state()), sequence: this.frames.state, ...asDiff };
    const text = JSON.stringify(state);
    if (text === this.published) return;
    this.published = text;
    this.job = state.job;
    await this.page.call("setState", state);
  }
}

export function unlink(editor: DepthEditor): void {
  const { partner } = editor;
  if (!partner) return;
  editor.partner = partner.partner = undefined;
  void partner.publish();
}

/** One range that holds the usual values of both sides. */
async function sharedRange(sides: readonly DepthEditor[]): Promise<PageState["diff"]> {
  const reads = await Promise.allSettled(sides.map(async ({ document }) => document.arrange().own.decode()));
  const ranges = reads.flatMap((read) => (read.status === "fulfilled" && read.value.info.statistics) || []);
  if (ranges.length === 0) return undefined;
  return {
    low: Math.min(...ranges.map(({ low }) => low)),
    high: Math.max(...ranges.map(({ high }) => high)),
  };
}

const COMMANDS = {
  save: "workbench.action.files.save",
  saveAs: "edgewise.saveAs",
  revert: "workbench.action.files.revert",
  undo: "undo",
  redo: "redo",
  chooseEngine: "edgewise.chooseEngine",
};

/** What an editor's page may ask for, besides pixels and results. It names layers and tasks, and never a path. */
function editorHandlers(
  editor: DepthEditor,
  { step, onShownFrame }: Ways,
): Handlers<Omit<HostCalls, "ready" | "describe" | "pixels" | "paysForGpu" | "solve" | "solvedRows">> {
  const { document, frames } = editor;
  const { history } = document;
  const currentWork = (): Work<vscode.Uri> => {
    if (!history.shown) throw new EdgewiseError("No task is set up. Start one first.");
    return history.shown;
  };

  return {
    frame: ({ index }) => frames.describe(index),
    frameShown: ({ index }) => frames.show(index),
    placeLayers: ({ layers }) => placeLayers(document, frames, layers),
    packedLayer: ({ layer }) => pack(frames.source(layer)),
    setInterpretation({ layer, ...chosen }) {
      const { address, interpretation } = frames.source(layer).spec;
      return keepChoicesOfPage(document.interpretations.choices, address, chosen, interpretation);
    },
    async startTask({ task: name }) {
      const target = await onShownFrame();
      await target.document.model.begin(await setUp(findTask(name), target.document));
      await target.showResult();
    },
    async chooseInput({ input }) {
      const { task } = currentWork();
      const change = await replaceInput(currentWork(), input, document);
      if (currentWork().task === task) history.edit({ ...currentWork(), ...change }, "Change Input");
    },
    skipRegistration() {
      const work = currentWork();
      history.edit({ ...work, inputs: withoutCameras(work.inputs) }, "Do Not Register");
    },
    async tune({ tuning, label }) {
      const work = { ...currentWork(), ...tuning };
      checkJob(work);
      history.edit(work, label);
      await editor.publish();
    },
    async addLayer({ role }) {
      const target = await onShownFrame();
      const key = await pickLayer(target.document, role);
      await target.publish();
      if (target === editor) return { key };
      if (role === "version") await target.compare({ a: key, b: keyOf(target.document.uri) });
      return {};
    },
    step: ({ by }) => step(by),
    viewChanged({ view }) {
      editor.view = view;
      const other = editor.partner;
      if (!other?.page.isReady) return;
      other.view = view;
      other.page.call("setView", { view }).catch(() => undefined);
    },
    export: ({ bytes }) => exportPng(frames, bytes),
    exportPoints: (params) => exportPoints(document, frames, params),
    async georeferencing({ layer }) {
      const { origin } = await frames.source(layer).decode();
      return { tags: origin.file.metadata.georeferencing };
    },
    async command({ name }) {
      // These commands act on the active editor, which a click in the page may not have made this one yet.
      if (!editor.panel.active && !editor.partner) editor.panel.reveal();
      await vscode.commands.executeCommand(COMMANDS[name]);
    },
    log: ({ level, message }) => log[level](message),
  };
}
