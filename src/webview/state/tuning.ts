import type { Tuning } from "../../protocol/state";
import { ask } from "./actions";
import type { Editor, State } from "./state";

export function tuningOf({ draft, page }: State): Tuning | undefined {
  return draft ?? page.job;
}

function drafted({ store }: Editor, change: Partial<Tuning>): Tuning {
  const { preset, parameters, strokes } = { ...tuningOf(store.state)!, ...change };
  const draft = { preset, parameters, strokes };
  store.update({ draft });
  return draft;
}

/** For a control that is still moving. */
export function previewTuning(editor: Editor, change: Partial<Tuning>): void {
  editor.page.preview(drafted(editor, change));
}

/** Makes one undo step. */
export async function commitTuning(editor: Editor, change: Partial<Tuning>, label: string): Promise<void> {
  const tuning = drafted(editor, change);
  await ask(editor, "tune", { tuning, label });
  if (editor.store.state.draft === tuning) editor.store.update({ draft: undefined });
}

/** Undefined gives the parameter back to the task. */
export function withParameter(
  state: State,
  name: string,
  value: Tuning["parameters"][string],
): Pick<Tuning, "parameters"> {
  const entries = Object.entries({ ...tuningOf(state)?.parameters, [name]: value });
  return { parameters: Object.fromEntries(entries.filter(([, given]) => given !== undefined)) };
}
