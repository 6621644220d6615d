// Passes VS Code's calls and events on to the documents.
import { createHash } from "node:crypto";
import * as vscode from "vscode";
import { CancelledError } from "../../model/errors";
import { extensionOf } from "../../model/paths";
import { withCodec } from "../codec/client";
import { announceWritten, ask, askDestination } from "../files/dialogs";
import { readContent } from "../files/git";
import { storage, writeChosen } from "../files/storage";
import { nameOf, sameUri, storageFolder } from "../files/uris";
import type { Choices } from "../layers/interpretations";
import { reportError } from "../log";
import { signalOf } from "../progress";
import { Backups } from "../work/backups";
import type { Rename } from "../work/files";
import { DepthDocument, type Services } from "./document";
import type { DepthEditor } from "./editor";
import type { Editors } from "./editors";
import { GENERAL_VIEW, viewTypeOf, DEPTH_VIEW } from "./view-types";

const PATIENCE_MS = 30_000;

function shows({ input }: vscode.Tab, uri: vscode.Uri): boolean {
  const { uri: shown } = (input ?? {}) as Partial<vscode.TabInputCustom>;
  return shown !== undefined && sameUri(shown, uri);
}

/**
 * After Save As or a rename, VS Code shows the new file in its default editor, which for a general format is not
 * ours. And it leaves a hidden tab unread, so that unsaved work in it could be closed without a question.
 */
function openOnceInTab(uri: vscode.Uri, editors: Editors): void {
  const { tabGroups } = vscode.window;
  const takeOver = async (): Promise<void> => {
    const tab = tabGroups.all.flatMap(({ tabs }) => tabs).find((candidate) => shows(candidate, uri));
    if (!tab) return;
    listener.dispose();
    await editors.open(uri, { viewColumn: tab.group.viewColumn });
    const isForeign = (tab.input as Partial<vscode.TabInputCustom>).viewType !== viewTypeOf(uri);
    if (isForeign && tab.group.tabs.includes(tab) && !tab.isDirty) await tabGroups.close(tab);
  };
  const listener = tabGroups.onDidChangeTabs(() => takeOver().catch(reportError));
  setTimeout(() => void listener.dispose(), PATIENCE_MS).unref();
  takeOver().catch(reportError);
}

/** VS Code keeps the document unsaved after either, but reports only other errors. */
function asVsCodeError(error: unknown): never {
  throw error instanceof CancelledError ? new vscode.CancellationError() : error;
}

/** With no task set up, the frame on screen is copied, or converted if the extension is another. */
export async function saveCopy(
  { document, frames }: DepthEditor,
  uri: vscode.Uri,
  signal: AbortSignal,
): Promise<void> {
  const address = frames.shownFile;
  const inputs = [document.uri, address];
  if (extensionOf(uri.path) === extensionOf(address.path))
    return writeChosen(uri, await readContent(address), inputs, signal);
  const source = document.layers.borrow({ address, interpretation: document.interpretations.of(address) });
  try {
    const { info, origin: like } = await source.decode();
    const { bytes, notices } = await withCodec((codec) =>
      codec.call("encode", { raster: source.id, name: uri.path, content: info.content, like }, { signal }),
    );
    await writeChosen(uri, bytes, inputs, signal);
    announceWritten(uri, notices);
  } finally {
    source.release();
  }
}

/** VS Code's dialog has proposed the opened file's name, so the user may well have taken it. */
async function otherThanInput(
  { uri }: DepthDocument,
  chosen: vscode.Uri,
  suggestion: vscode.Uri,
): Promise<vscode.Uri> {
  if (!sameUri(chosen, uri)) return chosen;
  await ask(
    `${nameOf(uri)} is the input, which is never replaced.`,
    "The result needs a name of its own.",
    "Choose a Name…",
  );
  return askDestination("Save the Result As", suggestion);
}

class Provider implements vscode.CustomEditorProvider<DepthDocument> {
  private readonly edits = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<DepthDocument>>();
  readonly onDidChangeCustomDocument = this.edits.event;
  /** VS Code takes edits to a document only once it has opened it, so its work is restored with its first editor. */
  private readonly restorations = new WeakMap<DepthDocument, () => Promise<void>>();

  constructor(
    private readonly editors: Editors,
    private readonly services: Services,
  ) {}

  async openCustomDocument(
    uri: vscode.Uri,
    { backupId }: vscode.CustomDocumentOpenContext,
  ): Promise<DepthDocument> {
    const document = new DepthDocument(uri, this.services);
    await document.findCompanions();
    document.onDidEdit((edit) => this.edits.fire({ ...edit, document }));
    let restored: Promise<void> | undefined;
    this.restorations.set(document, () => (restored ??= document.restore(backupId)));
    return document;
  }

  resolveCustomEditor(document: DepthDocument, panel: vscode.WebviewPanel): Promise<void> {
    const restored = this.restorations.get(document)!();
    this.editors.add(document, panel, restored);
    return restored;
  }

  saveCustomDocument(document: DepthDocument, token: vscode.CancellationToken): Promise<void> {
    if (document.history.shown) this.editors.showWorkOf(document);
    return document.model.save(signalOf(token)).catch(asVsCodeError);
  }

  async saveCustomDocumentAs(document: DepthDocument, chosen: vscode.Uri, token: vscode.CancellationToken) {
    const work = document.history.shown;
    if (!work) {
      await saveCopy(this.editors.of(document), chosen, signalOf(token)).catch(asVsCodeError);
      return openOnceInTab(chosen, this.editors);
    }
    this.editors.showWorkOf(document);
    await otherThanInput(document, chosen, work.output)
      .then((output) => document.model.saveAs(output))
      .catch(asVsCodeError);
    // On success VS Code would put the new file in the place of the work, which is saved and should stay open.
    throw new vscode.CancellationError();
  }

  revertCustomDocument(document: DepthDocument): Promise<void> {
    document.history.revert();
    document.reload(document.files);
    return Promise.resolve();
  }

  /** The document writes and deletes its backup by itself. VS Code only needs to know that there is one. */
  async backupCustomDocument({ model, uri }: DepthDocument): Promise<vscode.CustomDocumentBackup> {
    await model.backUp();
    return { id: String(this.services.backups.addressFor(uri)), delete: () => undefined };
  }
}

/** VS Code drops a renamed file's document without a question. Its backup carries the work to the next one. */
function followRenames(editors: Editors, { backups, choices }: Services): vscode.Disposable[] {
  const renamesIn = ({ files }: vscode.FileRenameEvent): Rename<vscode.Uri>[] =>
    files.map(({ oldUri, newUri }) => ({ from: oldUri, to: newUri }));
  let moving: Rename<vscode.Uri>[] = [];
  const prepare = async (renames: Rename<vscode.Uri>[]): Promise<void> => {
    moving = [];
    for (const rename of renames) moving.push(...(await backups.copyFor(rename)));
  };
  const finish = async (renames: Rename<vscode.Uri>[]): Promise<void> => {
    for (const rename of renames) for (const document of editors.documents) document.follow(rename);
    for (const { from, to } of moving.splice(0)) {
      openOnceInTab(to, editors);
      await backups.keep(from);
    }
    for (const rename of renames) await choices.follow(rename);
  };
  return [
    vscode.workspace.onWillRenameFiles((event) =>
      event.waitUntil(prepare(renamesIn(event)).catch(reportError)),
    ),
    vscode.workspace.onDidRenameFiles((event) => finish(renamesIn(event)).catch(reportError)),
  ];
}

/** A workspace's own storage will not do: a browser's refresh can give the new extension host another. */
function backupsOf({ globalStorageUri }: vscode.ExtensionContext): Backups<vscode.Uri> {
  const { workspaceFile, workspaceFolders } = vscode.workspace;
  const workspace = createHash("sha256").update(String(workspaceFile ?? workspaceFolders?.[0]?.uri));
  const folder = storageFolder(globalStorageUri, "backups", workspace.digest("hex").slice(0, 16));
  return new Backups(storage, folder, (text) => vscode.Uri.parse(text, true));
}

export function registerEditors(
  context: vscode.ExtensionContext,
  editors: Editors,
  choices: Choices,
): vscode.Disposable[] {
  const services: Services = {
    choices,
    backups: backupsOf(context),
    state: context.workspaceState,
    hostOf: (document) => editors.of(document).host,
  };
  // Each view type needs its own provider: VS Code rejects an edit to a document of another type.
  const providers = [DEPTH_VIEW, GENERAL_VIEW].map((viewType) =>
    vscode.window.registerCustomEditorProvider(viewType, new Provider(editors, services), {
      // A hidden tab goes on solving, and need not fetch its pixels again.
      webviewOptions: { retainContextWhenHidden: true },
      supportsMultipleEditorsPerDocument: true,
    }),
  );
  return [...providers, ...followRenames(editors, services)];
}
