import { join, resolve } from "node:path";
import { offerSettings, WAIT_FOR_EDITOR } from "./code-server/settings.mjs";
import { runNode } from "./run.mjs";

export const SAMPLE_FOLDER = resolve("sample");

/** Builds the command line, and has it write the sample's files. */
export async function prepareSample() {
  await runNode("scripts/build.mjs");
  await runNode("dist/cli.js", "sample", SAMPLE_FOLDER);
  offerSettings(join(SAMPLE_FOLDER, ".vscode/settings.json"), WAIT_FOR_EDITOR);
}
