// Builds dist/. Name bundles to build only those: `node scripts/build.mjs commands`.
import { rmSync } from "node:fs";
import { buildBundles, COMMAND_LINE_BUNDLES, EXTENSION_BUNDLES } from "./bundles.mjs";
import { writeNotices } from "./notices.mjs";
import { runNode } from "./run.mjs";

const all = { ...COMMAND_LINE_BUNDLES, ...EXTENSION_BUNDLES };
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in all));
if (unknown) throw new Error(`There is no bundle "${unknown}". Choose from ${Object.keys(all).join(", ")}.`);

const chosen = asked.length === 0 ? all : Object.fromEntries(asked.map((name) => [name, all[name]]));
const sources = await buildBundles(chosen, "dist", { sourcemap: true });
if (asked.length === 0) {
  writeNotices(sources, "dist");
  rmSync("dist/types", { recursive: true, force: true });
  await runNode("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json");
}
