import { afterAll, afterEach, beforeAll, inject } from "vitest";
import type { Editor } from "./editor";
import { openEditor, type EditorOptions } from "./open";

/** One window for the enclosing `describe` or file. A test that fails leaves a screenshot. */
export function useEditor(options: EditorOptions = {}): Editor {
  let editor: Editor | undefined;
  beforeAll(async () => {
    editor = await openEditor(options, inject("server"));
  });
  afterEach(async ({ task }) => {
    if (task.result?.state !== "fail") return;
    console.error(`Screenshot: ${await editor?.screenshot(`failed-${task.name.replace(/\W+/g, "-")}`)}`);
  });
  afterAll(() => editor?.close());

  // Tests are declared before the window exists.
  return new Proxy({} as Editor, {
    get(_placeholder, key) {
      if (!editor) throw new Error("The editor is open only inside tests and hooks.");
      return Reflect.get(editor, key);
    },
  });
}
