import { ask } from "../state/actions";
import type { Editor } from "../state/state";

const POLL_MS = 30;

export async function until(condition: () => boolean): Promise<void> {
  do await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  while (!condition());
}

export async function deliver(editor: Editor, format: "png" | "ply", file: Blob): Promise<void> {
  await ask(editor, "export", { format, bytes: new Uint8Array(await file.arrayBuffer()) });
}
