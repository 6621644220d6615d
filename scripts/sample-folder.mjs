import { join, resolve } from "node:path";
import { offerSettings } from "./code-server/settings.mjs";
import { runNode } from "./run.mjs";

export const SAMPLE_FOLDER = resolve("sample");

/** Builds the command line, and has it write the sample's files. */
export async function prepareSample() {
  await runNode("scripts/build.mjs");
  await runNode("dist/cli.js", "sample", SAMPLE_FOLDER);
  // With this, a first start of VS Code waits for the extension, where it would show the map as binary.
  const associations = { "workbench.editorAssociations": { "*.pfm": "edgewise.depth" } };
  offerSettings(join(SAMPLE_FOLDER, ".vscode/settings.json"), associations);
}
