import { resolve } from "node:path";
import { runNode } from "./run.mjs";

export const SAMPLE_FOLDER = resolve("sample");

/** Builds the command line, and has it write the sample's files. */
export async function prepareSample() {
  await runNode("scripts/build.mjs");
  await runNode("dist/cli.js", "sample", SAMPLE_FOLDER);
}
