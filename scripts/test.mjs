// Installs what the tests need, runs lint, types and every test, and ends with their count.
import { mkdirSync, openSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { relative } from "node:path";
import { installDependencies } from "./dependencies.mjs";
import { VSIX } from "./manifest.mjs";
import { installRuff } from "./ruff.mjs";
import { findProgram, succeeds } from "./run.mjs";
import { installSystemPackages } from "./system-packages.mjs";

const RESULTS = "build/test-results";
const steps = [];

async function step(name, work) {
  const start = Date.now();
  const passed = await work();
  steps.push({ name, passed, seconds: Math.round((Date.now() - start) / 1000) });
  return passed;
}

/** The editor tests take longest, and often wait. What runs beside them gets the time that they leave. */
function succeedsInSpareTime(program, args, options) {
  if (process.platform === "win32" || !findProgram("nice")) return succeeds(program, args, options);
  return succeeds("nice", [program, ...args], options);
}

const npmRun = (script, run = succeeds) => step(script, () => run("npm", ["run", "--silent", script]));

async function build() {
  return (await npmRun("build")) && (await npmRun("wheel")) && npmRun("package");
}

function runTests(name, args, run = succeeds, stdio = "inherit") {
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${RESULTS}/${name}.json`];
  const command = ["node_modules/vitest/vitest.mjs", "run", ...reporters, ...args];
  const env = { ...process.env, EDGEWISE_VSIX: VSIX };
  return step(`${name} tests`, () => run(process.execPath, command, { env, stdio }));
}

/** Gives their output, as two Vitests cannot share a terminal. */
async function runUnitTests() {
  const log = openSync(`${RESULTS}/unit.log`, "w");
  await runTests("unit", ["--project=unit"], succeedsInSpareTime, ["ignore", log, log]);
  return readFileSync(`${RESULTS}/unit.log`, "utf8");
}

/** A file that fails to load or to set up counts as one failed test. */
function readResults() {
  const files = readdirSync(RESULTS)
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => JSON.parse(readFileSync(`${RESULTS}/${name}`, "utf8")).testResults);
  return files.flatMap(({ name, status, message, assertionResults }) => {
    const own = assertionResults.map((test) => ({
      name: `${relative(".", name)} > ${test.fullName}`,
      status: test.status,
      message: test.failureMessages?.[0],
    }));
    const failedAsWhole = status === "failed" && own.every((test) => test.status !== "failed");
    return failedAsWhole ? [...own, { name: relative(".", name), status, message }] : own;
  });
}

function summarizeTests() {
  const tests = readResults();
  const failed = tests.filter(({ status }) => status === "failed");
  const passed = tests.filter(({ status }) => status === "passed");
  const skipped = tests.length - passed.length - failed.length;
  return [
    ...failed.map(({ name, message = "" }) => `FAILED ${name}\n       ${message.split("\n")[0]}`),
    `Tests: ${passed.length} passed, ${failed.length} failed, ${skipped} skipped`,
  ].join("\n");
}

rmSync(RESULTS, { recursive: true, force: true });
mkdirSync(RESULTS, { recursive: true });
const installed = installDependencies();
const checked = installed
  .then(() => npmRun("lint", succeedsInSpareTime))
  .then(() => npmRun("types", succeedsInSpareTime));
const tools = step("system packages", installSystemPackages).then(() => step("ruff", installRuff));
const editor = tools.then(() =>
  step("code-server", () => succeeds(process.execPath, ["scripts/code-server/prefetch.mjs"])),
);
const [built] = await Promise.all([installed.then(build), tools]);
const chosen = process.argv.slice(2);
const units = built && chosen.length === 0 ? runUnitTests() : "";
await editor;
if (built) await (units ? runTests("editor", ["--project=editor"]) : runTests("chosen", chosen));
console.log(await units);
await checked;

for (const { name, passed, seconds } of steps) {
  console.log(`${passed ? "ok    " : "FAILED"} ${name} (${seconds} s)`);
}
console.log(summarizeTests());
process.exitCode = steps.every(({ passed }) => passed) ? 0 : 1;
