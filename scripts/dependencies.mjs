import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { manifest } from "./manifest.mjs";
import { run } from "./run.mjs";

function isInstalled([name, version]) {
  const file = join("node_modules", name, "package.json");
  return existsSync(file) && JSON.parse(readFileSync(file, "utf8")).version === version;
}

/** Installs the npm packages, unless each is there in its pinned version. */
export async function installDependencies() {
  if (Object.entries(manifest.devDependencies).every(isInstalled)) return;
  console.log("Installing the npm packages.");
  // None of them needs its install script, and the caller builds what it needs.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  await run("npm", [existsSync("node_modules") ? "install" : "ci", ...flags]);
}
