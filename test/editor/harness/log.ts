import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Editor } from "./editor";

export async function outputChannel(editor: Editor) {
  const folder = await editor.host(() => process.env.HOME!);
  const logs = readdirSync(join(folder, "data/logs"), { recursive: true, encoding: "utf8" });
  // The windows are numbered, and this one's log must come last, also past the ninth.
  return logs
    .filter((name) => name.endsWith("Edgewise.log"))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => readFileSync(join(folder, "data/logs", name), "utf8"))
    .join("");
}
