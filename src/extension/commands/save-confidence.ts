import { EdgewiseError } from "../../core/errors";
import { stemOf } from "../../core/paths";
import type { DepthEditor } from "../editor/editor";
import { askDestination } from "../files/dialogs";
import { nameOf, siblingOf } from "../files/uris";
import { checkDestination } from "../files/write";
import { announce, warn } from "../log";
import { withProgress } from "../progress";
import { produce } from "../solving/produce";

/** Writes the confidence map that the shown result was solved with. */
export async function saveConfidence({ document, solver }: DepthEditor): Promise<void> {
  const work = document.history.shown;
  if (!work) throw new EdgewiseError("There is no result yet. Run a task first, such as Refine Depth.");
  const suggestion = siblingOf(work.output, `${stemOf(work.output.path)}.confidence.pfm`);
  const uri = await askDestination("Save Confidence Map", suggestion);
  await checkDestination(uri, { inputs: [document.uri, work.output] });
  const { storageNotices } = await withProgress(`Saving ${nameOf(uri)}`, (hooks) =>
    produce({ ...work, confidenceOutput: uri, root: undefined }, solver, {
      ...hooks,
      sources: document.sourcesOf(work),
      onlyConfidence: true,
    }),
  );
  announce(`Wrote ${nameOf(uri)}`);
  for (const notice of storageNotices) warn(`${nameOf(uri)}: ${notice}`);
}
