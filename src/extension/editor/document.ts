import * as v from "valibot";
import * as vscode from "vscode";
import type { Scene } from "../../datasets/scene";
import { CancelledError, messageOf } from "../../model/errors";
import { inputFilesOf } from "../../model/job";
import { isMuchLarger, type Size } from "../../model/raster";
import { findTask } from "../../tasks/list";
import type { Host } from "../../pipeline/ports";
import { type PageState, type Role, ROLES } from "../../protocol/state";
import { withCodec } from "../codec/client";
import { announceWritten, ask, askDestination } from "../files/dialogs";
import { storage } from "../files/storage";
import { labelOf, sameUri, isFromGit, nameOf } from "../files/uris";
import { FileWatcher } from "../files/watch";
import { companionsOf } from "../layers/companions";
import { type Choices, Interpretations } from "../layers/interpretations";
import { keyOf, LayerSet, type Arrangement } from "../layers/layer-set";
import {
  pictureSizeOf,
  sameInterpretation,
  specsOf,
  type PixelSource,
  type PixelSources,
} from "../layers/source";
import { asPlainText, log, reportError, warn } from "../log";
import { withProgress } from "../progress";
import { engineSetting } from "../settings";
import { SharedSolves } from "../solving/shared";
import { solverThreads } from "../solving/threads";
import type { Backups } from "../work/backups";
import { cameraFilesOf, type Rename, renamed, savedFilesOf, stampOf } from "../work/files";
import type { Edit, History, Work } from "../work/history";
import { type Shell, WorkModel } from "../work/model";
import { ShownCamera } from "./camera";
import { tasksFor } from "./offers";
import { PreparedInputs } from "./prepared";

const RELOAD = "Reload";
/** A save of the result on show takes less than this, and then needs no notification. */
const QUIET_MS = 500;

const addedSchema = v.array(
  v.object({ uri: v.string(), role: v.picklist(ROLES), title: v.optional(v.string()) }),
);

/** What the documents of a window share. */
export interface Services {
  readonly choices: Choices;
  readonly backups: Backups<vscode.Uri>;
  /** Lasts over a reload of the window. */
  readonly state: vscode.Memento;
  /** The pipeline's host in one of the document's pages. */
  hostOf(document: DepthDocument): Host<vscode.Uri, PixelSource>;
}

/** How the result will be rounded. A result that cannot be written says so when it is saved. */
async function roundingOf(
  { task, output, outputEncoding }: Work<vscode.Uri>,
  sources: PixelSources,
): Promise<PageState["storage"]> {
  const { inputs, output: content } = findTask(task);
  const first = sources[inputs[0].name];
  const how = { id: first.id, name: output.path, content, encoding: outputEncoding };
  return first
    .decode()
    .then(({ origin: like }) => withCodec((codec) => codec.call("integerStorage", { ...how, like })))
    .catch(() => undefined);
}

/** An opened file with its companions, and the work on it. The file itself is never written. */
export class DepthDocument implements vscode.CustomDocument {
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires whenever `state` may have changed. */
  readonly onDidChange = this.changes.event;
  private readonly edits = new vscode.EventEmitter<Edit>();
  readonly onDidEdit = this.edits.event;
  readonly model: WorkModel<vscode.Uri, PixelSource>;
  readonly history: History<vscode.Uri>;
  readonly layers: LayerSet;
  readonly solves = new SharedSolves(solverThreads.solve);
  readonly interpretations: Interpretations;

  private readonly lifetime = new AbortController();
  private readonly watcher: FileWatcher;
  private readonly listeners: vscode.Disposable[];
  /** The files whose change on disk the user is being asked about. */
  private readonly asking = new Set<string>();
  private readonly prepared: PreparedInputs;
  private camera = new ShownCamera();
  private guide?: { readonly uri: vscode.Uri; size?: Size };
  private tasks: readonly string[] = [];

  constructor(
    readonly uri: vscode.Uri,
    private readonly services: Services,
  ) {
    const { choices, backups } = services;
    this.model = new WorkModel(uri, this.shell(), backups);
    this.history = this.model.history;
    this.interpretations = new Interpretations(choices);
    this.layers = new LayerSet(uri, (file, content) => this.interpretations.of(file, content));
    this.prepared = new PreparedInputs(this.layers, () => services.hostOf(this));
    this.watcher = new FileWatcher((file) => void this.followDisk(file).catch(reportError));
    this.listeners = [
      choices.onDidChange((concerns) => this.followChoices(concerns)),
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration("edgewise.engine") && this.changes.fire(),
      ),
    ];
  }

  /** Aborts when the last editor of the document is closed. */
  get closed(): AbortSignal {
    return this.lifetime.signal;
  }

  /** Looks around the file again, and lists what it finds. */
  async findCompanions(): Promise<Scene> {
    const { scene, layers, rigOf } = await companionsOf(this.uri);
    const maps = layers.filter(({ role }) => role === "truth" || role === "result" || role === "version");
    await Promise.all([this, ...maps].map(({ uri }) => this.interpretations.learn(uri)));
    for (const { uri, role } of layers) this.layers.add(uri, role, { found: true });
    this.camera = new ShownCamera(rigOf);
    this.changes.fire();
    return scene;
  }

  /** Returns the layer's key. The layer lasts over a reload of the window, until the document is closed. */
  async addLayer(uri: vscode.Uri, role: Role, title?: string): Promise<string> {
    await this.interpretations.learn(uri);
    this.layers.add(uri, role, { title });
    const added = this.layers.listed.flatMap((entry) =>
      entry.isAdded ? { ...entry, uri: String(entry.uri) } : [],
    );
    await this.services.state.update(this.layersKey, added);
    this.changes.fire();
    return keyOf(uri);
  }

  /** Brings back the layers and the unsaved work that the file had before. */
  async restore(backupId?: string): Promise<void> {
    const { output: added, success } = v.safeParse(addedSchema, this.services.state.get(this.layersKey));
    for (const { uri, role, title } of success ? added : [])
      await this.addLayer(vscode.Uri.parse(uri), role, title);
    // The file still opens if its backup cannot be read.
    const [changed] = await this.model.restore(backupId).catch((error) => {
      log.error(`The backup of ${String(this.uri)} cannot be read. ${messageOf(error)}`);
      warn(
        `The unsaved work on ${nameOf(this.uri)} cannot be restored. The Edgewise log has the backup's text.`,
      );
      return this.model.backUp().then(() => []);
    });
    if (changed)
      warn(`${nameOf(changed)} has changed on disk. Your unsaved work now applies to the new version.`);
  }

  /** VS Code opens another document for the opened file itself. */
  follow(rename: Rename<vscode.Uri>): void {
    if (renamed(storage, rename, this.uri) !== this.uri) return;
    this.layers.readdress((file) => renamed(storage, rename, file));
    this.model.follow(rename);
  }

  reload(uris: readonly vscode.Uri[]): void {
    for (const uri of uris) this.layers.forget(uri);
    if (uris.some((uri) => this.guide && sameUri(this.guide.uri, uri))) this.guide = undefined;
    this.changes.fire();
  }

  arrange(): Arrangement {
    this.closed.throwIfAborted();
    const work = this.history.shown;
    const arrangement = this.layers.arrange(work);
    this.watcher.watchOnly([
      ...this.files,
      ...(work ? [...savedFilesOf(storage, work), ...cameraFilesOf(storage, work)] : []),
    ]);
    return arrangement;
  }

  /** The files that it shows or takes. Nothing that it writes may replace one. */
  get files(): vscode.Uri[] {
    return this.layers.inUse.map(({ spec }) => spec.address);
  }

  async state(): Promise<PageState> {
    const work = this.history.shown;
    const arrangement = this.arrange();
    const { layers, own, sources } = arrangement;
    if (own.known) this.tasks = isFromGit(this.uri) ? [] : tasksFor(own.known);
    // If the file cannot be read, the page learns why when it asks for the layer.
    else
      own.decode().then(
        () => this.changes.fire(),
        () => undefined,
      );
    const guideSize = this.guideSize();
    const { canUndo, canRedo } = this.history;
    const [saved, prepared, rounding] = await Promise.all([
      this.model.isSaved(),
      work && this.prepared.stateOf(work, arrangement),
      work && roundingOf(work, sources),
    ]);
    const shown = this.layers.inUse.find(({ id }) => id === prepared?.layers[0].id) ?? own;
    return {
      layers,
      ...prepared,
      ...(await this.camera.stateOf(shown, work)),
      tasks: this.tasks,
      guideIsLarger: own.known && guideSize && isMuchLarger(guideSize, own.known.info),
      saved,
      canUndo,
      canRedo,
      outputName: work && nameOf(work.output),
      engine: engineSetting(),
      storage: rounding,
    };
  }

  dispose(): void {
    this.lifetime.abort(new CancelledError());
    for (const part of [...this.listeners, this.changes, this.edits, this.watcher, this.layers])
      part.dispose();
    if (this.services.state.get(this.layersKey)) void this.services.state.update(this.layersKey, undefined);
  }

  private get layersKey(): string {
    return `layers.v1 ${String(this.uri)}`;
  }

  private shell(): Shell<vscode.Uri, PixelSource> {
    return {
      storage,
      host: () => this.services.hostOf(this),
      stampShown: (file) => this.layers.readFrom(file).at(0)?.stamp ?? stampOf(storage, file),
      reload: (files) => this.reload(files),
      ask,
      askDestination,
      withProgress: (title, action, signal) => withProgress(title, action, { signal, delayMs: QUIET_MS }),
      requestSave: async () => vscode.workspace.save(this.uri),
      onWritten: async (result, notices) => {
        await this.interpretations.learn(result);
        this.layers.add(result, "result", { found: true });
        this.reload([result]);
        announceWritten(result, notices);
      },
      onEdit: (edit) => this.edits.fire(edit),
      onChange: () => this.changes.fire(),
      onError: reportError,
    };
  }

  /** A file that has changed is read anew. Under unsaved work the user is asked first. */
  private async followDisk(uri: vscode.Uri): Promise<void> {
    // Whether the work is saved goes by the disk.
    this.changes.fire();
    const read = this.layers.readFrom(uri);
    const [now, ...before] = await Promise.all([stampOf(storage, uri), ...read.map(({ stamp }) => stamp!)]);
    // A read that failed is always tried again: the file may have been finished within one tick of its clock.
    const wasRead = read.every(({ known }) => known);
    if (!now || (wasRead && before.every((stamp) => stamp === now))) return;

    const { shown, hasUnsavedTuning } = this.history;
    const isInput = shown && inputFilesOf(shown).some((input) => sameUri(input, uri));
    if (!(isInput && wasRead && hasUnsavedTuning) || (await this.mayReload(uri))) this.reload([uri]);
  }

  private async mayReload(uri: vscode.Uri): Promise<boolean> {
    const key = uri.toString();
    if (this.asking.has(key)) return false;
    this.asking.add(key);
    const question = `${labelOf(uri)} has changed on disk under unsaved work. Reload it, and apply your settings and strokes to the new version?`;
    const choice = await vscode.window.showWarningMessage(asPlainText(question), RELOAD, "Keep Old Version");
    this.asking.delete(key);
    return choice === RELOAD;
  }

  /** Of the work's guide, or else of the one beside the file. A change is fired once its header is read. */
  private guideSize(): Size | undefined {
    const { shown } = this.history;
    const uri = shown
      ? shown.inputs.guide?.address
      : this.layers.listed.findLast(({ role }) => role === "guide")?.uri;
    if (!uri) return undefined;
    if (this.guide && sameUri(this.guide.uri, uri)) return this.guide.size;
    const guide: typeof this.guide = (this.guide = { uri });
    // If the guide cannot be read, the task that needs it says why.
    pictureSizeOf(uri).then(
      (size) => {
        guide.size = size;
        this.changes.fire();
      },
      () => undefined,
    );
    return undefined;
  }

  /** Reading an input in another way changes the result, so that is an edit. */
  private followChoices(concerns: (file: vscode.Uri) => boolean): void {
    const work = this.history.shown;
    const changed = (work ? specsOf(work) : []).flatMap(
      ([name, { address: uri, content, interpretation }]) => {
        const now = this.interpretations.of(uri, content);
        return concerns(uri) && !sameInterpretation(now, interpretation)
          ? [[name, { ...work!.inputs[name], interpretation: now }] as const]
          : [];
      },
    );
    if (!work || changed.length === 0) return this.changes.fire();
    this.history.edit(
      { ...work, inputs: { ...work.inputs, ...Object.fromEntries(changed) } },
      "Change Reading",
    );
  }
}
