import type * as vscode from "vscode";
import { extensionOf } from "../../core/paths";
import { withCodec } from "../codec/client";
import { confirmReplacing } from "../files/dialogs";
import { readBytes, stampOf } from "../files/read";
import { nameOf } from "../files/uris";
import { writeFiles } from "../files/write";
import { announce, warn } from "../log";
import { withProgress } from "../progress";
import type { PageSolver } from "../solving/page-solver";
import { withSolverPanel } from "../solving/panel";
import { produce, type ProduceOptions } from "../solving/produce";
import type { Work } from "../solving/work";
import type { DepthDocument } from "./document";
import type { DepthEditor } from "./editor";

/** Saving a result that is on show takes less than this, and then needs no notification. */
const QUIET_MS = 500;

/** Solves the work from the document's own pixels, and writes it with its recipe. */
export async function writeWork(
  document: DepthDocument,
  work: Work,
  solver: PageSolver,
  options: ProduceOptions,
): Promise<void> {
  const { storageNotices } = await produce(work, solver, { ...options, sources: document.sourcesOf(work) });
  document.history.markWritten(work, await stampOf(work.output));
  await document.addLayer(work.output, "result");
  document.reload([work.output]);
  announce(`Wrote ${nameOf(work.output)}`);
  for (const notice of storageNotices) warn(`${nameOf(work.output)}: ${notice}`);
}

/** Asks before the output replaces a file that this document did not write. Tells if it holds our last write. */
export async function claimOutput(
  { history }: DepthDocument,
  { output }: Work,
): Promise<{ intact: boolean }> {
  const [now, ours] = [await stampOf(output), history.snapshot.written[output.toString()]];
  if (now !== undefined && now !== ours)
    await confirmReplacing(
      output,
      ours ? "It has changed on disk since it was last saved." : "The file exists already.",
    );
  return { intact: now !== undefined && now === ours };
}

/** A tab that was restored but never shown has no running page, so a panel solves for it. */
function saveWork(document: DepthDocument, editors: readonly DepthEditor[], work: Work, signal: AbortSignal) {
  const title = `Saving ${nameOf(work.output)}`;
  const running = editors.find(({ page }) => page.isReady);
  return withProgress(
    title,
    (hooks) =>
      running
        ? writeWork(document, work, running.solver, hooks)
        : withSolverPanel(title, ({ solver }) => writeWork(document, work, solver, hooks)),
    { signal, delayMs: QUIET_MS },
  );
}

export async function save(
  document: DepthDocument,
  editors: readonly DepthEditor[],
  signal: AbortSignal,
): Promise<void> {
  const { work } = document.history.snapshot;
  if (!work) return;
  const { intact } = await claimOutput(document, work);
  if (!intact || document.history.differsFromDisk) await saveWork(document, editors, work, signal);
}

/** With no task set up, the file itself is copied, or converted if the extension is another. */
async function saveCopy(document: DepthDocument, uri: vscode.Uri, signal: AbortSignal): Promise<void> {
  const rules = { inputs: [document.uri] };
  if (extensionOf(uri.path) === extensionOf(document.uri.path))
    return writeFiles([{ uri, content: await readBytes(document.uri) }], rules, signal);
  const { own } = document.arrange();
  const { info, origin: like } = await own.decode();
  const { bytes, notices } = await withCodec((codec) =>
    codec.call("encode", { raster: own.id, name: uri.path, content: info.content, like }, { signal }),
  );
  await writeFiles([{ uri, content: bytes }], rules, signal);
  for (const notice of notices) warn(`${nameOf(uri)}: ${notice}`);
}

export async function saveAs(
  document: DepthDocument,
  editors: readonly DepthEditor[],
  output: vscode.Uri,
  signal: AbortSignal,
): Promise<void> {
  const { work } = document.history.snapshot;
  if (!work) return saveCopy(document, output, signal);
  const redirected = { ...work, output, confidenceOutput: undefined, root: undefined };
  await saveWork(document, editors, redirected, signal);
  document.history.redirect(work, redirected);
}
