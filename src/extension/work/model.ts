// The rules of a document: what is saved, what may be replaced, and what is asked first. No VS Code is needed here.
import { isDeepStrictEqual } from "node:util";
import { CancelledError, EdgewiseError, messageOf } from "../../model/errors";
import { inputFilesOf } from "../../model/job";
import { childPath, folderOf, stemOf } from "../../model/paths";
import type { SolveHooks } from "../../model/solve-request";
import type { Content } from "../../model/task-declaration";
import { Turns } from "../../model/turns";
import { checkOutputs, type RecipeRules } from "../../pipeline/guard";
import type { Host, Storage } from "../../pipeline/ports";
import { recipeBeside } from "../../pipeline/recipes";
import { runRecipe } from "../../pipeline/run";
import { findTask } from "../../tasks/list";
import type { Backups } from "./backups";
import {
  cameraFilesOf,
  type Rename,
  renamedStamps,
  renamedWork,
  savedFilesOf,
  stampOf,
  type Stamps,
  stampsOf,
} from "./files";
import { History, type HistoryListener, type Work } from "./history";

/** What the rules need of the editor. A question that is dismissed rejects with a CancelledError. */
export interface Shell<Address, Pixels> extends HistoryListener {
  readonly storage: Storage<Address>;
  /** Runs jobs on the pixels that are shown. */
  host(): Host<Address, Pixels>;
  /** Of the version of a file that is shown, which may be older than the one on disk. */
  stampShown(file: Address): Promise<string | undefined>;
  reload(files: readonly Address[]): void;
  ask(question: string, detail: string, ...answers: string[]): Promise<string>;
  /** The dialog asks before it lets the user name a file that exists. */
  askDestination(title: string, suggestion: Address): Promise<Address>;
  withProgress<Result>(
    title: string,
    action: (hooks: SolveHooks) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result>;
  /** Has VS Code call `save`, which is the only way to a clean tab. */
  requestSave(): Promise<unknown>;
  onWritten(result: Address, notices: readonly string[]): Promise<void>;
  onError(error: unknown): void;
}

type Writes = RecipeRules<unknown>["writes"];

interface Writing {
  readonly title: string;
  readonly signal: AbortSignal;
  readonly writes?: Writes;
  /** Called once nothing is left to ask. */
  readonly onStart?: () => void;
}

/** The result cannot go under its name. It could under one with this `extension`, or else in another folder. */
class UnwritableError extends EdgewiseError {
  constructor(
    cause: unknown,
    readonly extension?: string,
  ) {
    super(messageOf(cause), { cause });
  }
}

const RESULT_ONLY = "Save the Result Only…";

/** Formats that hold any value. */
const ROOMY: Partial<Record<Content, string>> = { depth: ".pfm", flow: ".flo" };

/** The work on one opened file. That file is never written. */
export class WorkModel<Address, Pixels> {
  readonly history: History<Address>;
  /** The versions of files that may be replaced unasked: this document wrote them, or the user gave them up. */
  private replaceable: Stamps = {};
  /** The last work that was written, with the inputs that it was solved from and the files as it left them. */
  private written?: { readonly work: Work<Address>; readonly stamps: readonly Stamps[] };
  private command?: { readonly controller: AbortController; hasStarted?: boolean };
  private saving?: { readonly work: Work<Address>; readonly edited: AbortController };
  private readonly turns = new Turns();
  private readonly stampOnDisk = (file: Address) => stampOf(this.shell.storage, file);

  constructor(
    private readonly file: Address,
    private readonly shell: Shell<Address, Pixels>,
    private readonly backups: Backups<Address>,
  ) {
    this.history = new History({
      onEdit: (edit) => shell.onEdit(edit),
      onChange: () => {
        if (this.saving?.work !== this.history.work) this.saving?.edited.abort();
        this.backUp().catch((error) => shell.onError(error));
        shell.onChange();
      },
    });
  }

  /** Whether the files hold just what this work shows. */
  async isSaved(work = this.history.shown): Promise<boolean> {
    const { written } = this;
    if (!work || written?.work !== work) return false;
    const now = await Promise.all([this.shownInputsOf(work), this.savedFilesOf(work)]);
    return isDeepStrictEqual(now, written.stamps);
  }

  backUp(): Promise<void> {
    const { work, saved, isDirty } = this.history;
    if (!work || !isDirty) return this.backups.keep(this.file);
    const written = this.replaceable;
    return this.backups.keep(
      this.file,
      this.shownInputsOf(work).then((inputStamps) => ({ work, saved, written, inputStamps })),
    );
  }

  /** Brings back the file's unsaved work, if there is any. Returns the inputs that have changed since. */
  async restore(backupId?: string): Promise<Address[]> {
    const backup = await this.backups.find(this.file, backupId);
    if (!backup?.work) return [];
    const inputs = inputFilesOf(backup.work);
    const now = await stampsOf(inputs, this.stampOnDisk);
    this.replaceable = backup.written;
    this.history.restore(backup.work, backup.saved);
    return inputs.filter((input) => now[String(input)] !== backup.inputStamps[String(input)]);
  }

  /** For any file but the opened one, whose work follows it through `Backups`. */
  follow(rename: Rename<Address>): void {
    const { storage } = this.shell;
    const { work } = this.history;
    if (work)
      this.replaceable = renamedStamps(storage, rename, this.replaceable, savedFilesOf(storage, work));
    this.history.amend((step) => renamedWork(storage, rename, step));
  }

  /** Makes a task's work the document's, and writes nothing. */
  async begin(work: Work<Address>): Promise<void> {
    if (work === this.history.shown) return;
    await this.askAboutUnsaved(work);
    this.command?.controller.abort();
    this.history.edit(work, findTask(work.task).title, { isTuned: false });
  }

  /** Shows, solves and writes a command's work. It takes the place of a command under way. */
  async run(
    given: Work<Address>,
    { signal: closed, writes, onStart }: Omit<Writing, "title">,
  ): Promise<void> {
    const { history, shell } = this;
    await this.askAboutUnsaved(given);
    const before = history.work;
    this.command?.controller.abort();
    const command: typeof this.command = (this.command = { controller: new AbortController() });
    const signal = AbortSignal.any([command.controller.signal, closed]);
    const { title, inputs } = findTask(given.task);
    let work = given;
    const writing = {
      title: `${title}: ${shell.storage.nameOf(work.inputs[inputs[0].name].address)}`,
      signal,
      writes,
      onStart() {
        // What the user has tuned since the question was not given up.
        if (history.work !== before && history.hasUnsavedTuning) throw new CancelledError();
        command.hasStarted = true;
        history.tryOut(work);
        onStart?.();
      },
    };
    await this.turns.take(signal, async () => {
      // Another recipe that names this document's result is no reason to replace it.
      if (work !== before && writes !== "results") this.forget(work);
      try {
        for (let other; (other = await this.writeOrMove(work, writing)); work = other) {
          history.dropTrial(work);
          writing.writes = "all";
        }
        history.keepTrial(work, title);
      } finally {
        history.dropTrial(work);
      }
    });
    if (history.work === work && history.isDirty) await shell.requestSave();
  }

  /** For VS Code to call. The document is clean once it resolves. */
  async save(signal: AbortSignal): Promise<void> {
    const { history } = this;
    // A command whose work has been tuned on would only write what is out of date.
    if (this.command?.hasStarted && history.shown === history.work) this.command.controller.abort();
    await this.turns.take(signal, async () => {
      // VS Code counts an edit that is made during a save as saved too, so the save goes on until it is.
      for (let done; history.work && done !== history.work;) done = await this.saveOnce(history.work, signal);
      history.markSaved();
    });
  }

  /** Gives the work another output, and saves it. `chosen` comes from a dialog that asks before it replaces. */
  async saveAs(chosen: Address): Promise<void> {
    const { history, shell } = this;
    if (!history.shown) return;
    const work = await this.redirect(history.shown, chosen);
    const before = history.shown;
    await checkOutputs(shell.host(), work, this.rules());
    if (history.shown !== before) return this.saveAs(chosen);
    history.edit(work, "Save As");
    await shell.requestSave();
  }

  /** Returns the work if it is on disk now. Not so if it has been edited meanwhile. */
  private async saveOnce(work: Work<Address>, signal: AbortSignal): Promise<Work<Address> | undefined> {
    const { history, shell } = this;
    const edited = new AbortController();
    this.saving = { work, edited };
    try {
      if (await this.isSaved(work)) return work;
      const title = `Saving ${shell.storage.nameOf(work.output)}`;
      const other = await this.writeOrMove(work, { title, signal: AbortSignal.any([signal, edited.signal]) });
      if (!other) return work;
      if (history.work === work) history.edit(other, "Save As");
    } catch (error) {
      if (!(error instanceof CancelledError) || !edited.signal.aborted || signal.aborted) throw error;
    }
    return undefined;
  }

  private async askAboutUnsaved(next: Work<Address>): Promise<void> {
    const { history, shell } = this;
    const { work } = history;
    if (!work || work === next || !history.hasUnsavedTuning) return;
    const answer = await shell.ask(
      `Save your ${findTask(work.task).title} work first?`,
      `${findTask(next.task).title} will take its place. Undo brings it back only while the file stays open.`,
      "Save",
      "Don't Save",
    );
    if (answer !== "Save") return;
    await shell.requestSave();
    if (history.isDirty) throw new CancelledError();
  }

  /** Writes the work; or if its output cannot be written, asks for another, and returns the work with that. */
  private async writeOrMove(work: Work<Address>, writing: Writing): Promise<Work<Address> | undefined> {
    const { shell } = this;
    const { storage } = shell;
    try {
      return void (await this.write(work, writing));
    } catch (error) {
      if (!(error instanceof UnwritableError)) throw error;
      const { extension, message } = error;
      const path = storage.pathOf(work.output);
      const suggestion = extension ? childPath(folderOf(path), stemOf(path) + extension) : path;
      const offer = extension ? "Save in Another Format…" : "Save Elsewhere…";
      await shell.ask(`${storage.nameOf(work.output)} cannot be written.`, message, offer);
      const chosen = await shell.askDestination("Save the Result", storage.at(work.output, suggestion));
      return this.redirect(extension ? { ...work, outputEncoding: undefined } : work, chosen);
    }
  }

  private async write(work: Work<Address>, writing: Writing): Promise<void> {
    const { shell } = this;
    const { storage } = shell;
    await storage.checkWritable(work.output).catch((error) => Promise.reject(new UnwritableError(error)));
    await this.askAboutChangedInputs(work, writing);
    await checkOutputs(shell.host(), work, this.rules(writing.writes));
    if (writing.signal.aborted) throw new CancelledError();
    writing.onStart?.();

    const inputs = await this.shownInputsOf(work);
    const recipe = recipeBeside(storage, work.output);
    const asRun = writing.writes === "results" && (await stampsOf([recipe], this.stampOnDisk));
    const notices = await this.solve(work, writing);
    const files = { ...(await this.savedFilesOf(work)), ...asRun };
    this.written = { work, stamps: [inputs, files] };
    // Tuning carries on all that a recipe says, but for its comments.
    const isKept = asRun && !(await isPlainJson(storage, recipe));
    this.replaceable = { ...this.replaceable, ...files, ...(isKept && { [String(recipe)]: undefined }) };
    await shell.onWritten(work.output, notices);
  }

  private async solve(work: Work<Address>, { title, signal, writes }: Writing): Promise<readonly string[]> {
    const host = this.shell.host();
    const encode: typeof host.codec.encode = (...given) =>
      host.codec.encode(...given).catch((error) => {
        const isMisfit = error instanceof EdgewiseError && !(error instanceof CancelledError);
        throw isMisfit ? new UnwritableError(error, ROOMY[findTask(work.task).output] ?? ".tif") : error;
      });
    const { storageNotices } = await this.shell.withProgress(
      title,
      (hooks) =>
        runRecipe({ ...host, codec: { ...host.codec, encode } }, work, { ...hooks, ...this.rules(writes) }),
      signal,
    );
    return storageNotices;
  }

  /** A recipe names its inputs, so it must not be saved with a result that came from an older version of one. */
  private async askAboutChangedInputs(work: Work<Address>, writing: Writing): Promise<void> {
    const { shell } = this;
    const inputs = inputFilesOf(work);
    const [shown, now] = await Promise.all([this.shownInputsOf(work), stampsOf(inputs, this.stampOnDisk)]);
    const changed = inputs.filter(
      (input) => now[String(input)] && now[String(input)] !== shown[String(input)],
    );
    if (changed.length === 0) return;
    const answer =
      this.history.hasUnsavedTuning &&
      (await shell.ask(
        `${shell.storage.nameOf(changed[0])} has changed on disk.`,
        "The result on show comes from the old version, so no recipe can give it again.",
        "Reload and Save",
        RESULT_ONLY,
      ));
    if (answer !== RESULT_ONLY) return shell.reload(changed);
    const path = shell.storage.pathOf(work.output);
    const suggestion = shell.storage.at(work.output, path.replace(/(?=\.\w+$)/, ".old"));
    const copy = await this.redirect(work, await shell.askDestination("Save the Result", suggestion));
    await shell.onWritten(copy.output, await this.solve(copy, { ...writing, writes: "results" }));
    // The settings and strokes are still unsaved.
    throw new CancelledError();
  }

  /** The pipeline asks before the solve, and again before the write in case a file has changed in between. */
  private rules(writes?: Writes): RecipeRules<Address> {
    const { shell } = this;
    const ifExists = async (file: Address): Promise<void> => {
      // A link that leads nowhere has no stamp.
      const [known, now] = [this.replaceable[String(file)], (await this.stampOnDisk(file)) ?? "link"];
      if (known === now) return;
      const reason = known ? "It has changed on disk since it was last saved." : "The file exists already.";
      await shell.ask(`Replace ${shell.storage.nameOf(file)}?`, reason, "Replace");
      this.replaceable = { ...this.replaceable, [String(file)]: now };
    };
    return { protect: [this.file], ifExists, writes };
  }

  private async redirect(work: Work<Address>, output: Address): Promise<Work<Address>> {
    this.replaceable = { ...this.replaceable, ...(await stampsOf([output], this.stampOnDisk)) };
    return { ...work, output, confidenceOutput: undefined, root: undefined };
  }

  private forget(work: Work<Address>): void {
    const names = savedFilesOf(this.shell.storage, work).map((file) => [String(file), undefined] as const);
    this.replaceable = { ...this.replaceable, ...Object.fromEntries(names) };
  }

  private shownInputsOf(work: Work<Address>): Promise<Stamps> {
    const files = [...inputFilesOf(work), ...cameraFilesOf(this.shell.storage, work)];
    return stampsOf(files, (input) => this.shell.stampShown(input));
  }

  private savedFilesOf(work: Work<Address>): Promise<Stamps> {
    return stampsOf(savedFilesOf(this.shell.storage, work), this.stampOnDisk);
  }
}

async function isPlainJson<Address>(storage: Storage<Address>, file: Address): Promise<boolean> {
  try {
    JSON.parse(new TextDecoder().decode(await storage.filesAt(file).read(storage.pathOf(file))));
    return true;
  } catch {
    return false;
  }
}
