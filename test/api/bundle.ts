import { build } from "esbuild";
import { resolve } from "node:path";

/** The extension as `npm run package` stages it. */
export const EXTENSION = resolve("build/extension");

/** Bundles the suite into one file that VS Code can load, and gives its path. */
export async function bundleSuite() {
  const outfile = resolve("build/api/suite.js");
  const external = ["vscode", "mocha"];
  await build({ entryPoints: ["test/api/suite.ts"], outfile, bundle: true, platform: "node", external });
  return outfile;
}
