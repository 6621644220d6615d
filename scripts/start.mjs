// From a fresh clone to a refined sample, and to the editor if this machine has one.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { installDependencies } from "./dependencies.mjs";
import { VSIX } from "./manifest.mjs";
import { findProgram, run, runNode, succeeds } from "./run.mjs";
import { prepareSample, SAMPLE_FOLDER } from "./sample-folder.mjs";

const MAC_CODE = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";
const inSample = (name) => relative(".", join(SAMPLE_FOLDER, name));
const INPUT = inSample("disp0.pfm");
// Not beside the input, where running this again could replace a result that the user has tuned.
const OUTPUT = join("build", "disp0.refined.pfm");

function errorsOf(file) {
  const args = ["dist/cli.js", "compare", file, inSample("disp0GT.pfm"), "--json"];
  const { mae, rmse, bad1, coverage } = JSON.parse(
    // Its notice about holes would read as a fault; the table has a column for them.
    execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" }),
  );
  return [mae.toFixed(2), rmse.toFixed(2), `${bad1.toFixed(1)} %`, `${(100 - coverage).toFixed(1)} %`];
}

function printErrors() {
  const rows = [
    ["", "MAE", "RMSE", "bad-1", "holes"],
    ["before", ...errorsOf(INPUT)],
    ["after", ...errorsOf(OUTPUT)],
  ];
  console.log("\nError against the true disparity, in pixels. Holes do not count towards it.");
  for (const [name, ...cells] of rows) {
    console.log(`  ${name.padEnd(6)}${cells.map((cell) => cell.padStart(9)).join("")}`);
  }
  console.log();
}

async function openInDesktop() {
  const code = findProgram("code", "code-insiders", "codium") ?? [MAC_CODE].find(existsSync);
  if (!code) return false;
  return (
    (await succeeds(code, ["--install-extension", VSIX, "--force"])) && succeeds(code, [SAMPLE_FOLDER, INPUT])
  );
}

await installDependencies();
await prepareSample();
const views = ["--guide", inSample("im0.png"), "--right", inSample("im1.png")];
await runNode("dist/cli.js", "refine", INPUT, ...views, "-o", OUTPUT, "--force");
printErrors();
await run(process.execPath, ["scripts/package.mjs"], { stdio: ["ignore", "ignore", "inherit"] });
console.log(`Packaged ${basename(VSIX)}.`);

if (await openInDesktop()) {
  console.log('The sample is open in VS Code. Run "Edgewise: Refine Depth" from the command palette.');
} else {
  console.log(`
No desktop VS Code could be started here. To see the editor, do one of these:

  In VS Code    run "Extensions: Install from VSIX…" and choose
                ${VSIX}
                then run "Edgewise: Open Sample"

  In a browser  npm run browser
                (Linux; installs code-server, about 800 MB, and serves it on 127.0.0.1)`);
}
