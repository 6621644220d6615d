// Installs what the tests need, runs lint, types and every test, and ends with their count.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { installDependencies } from "./dependencies.mjs";
import { VSIX } from "./manifest.mjs";
import { succeeds } from "./run.mjs";
import { installSystemPackages } from "./system-packages.mjs";

const RESULTS = "build/test-results.json";
const steps = [];

async function step(name, work) {
  const start = Date.now();
  const passed = await work();
  steps.push({ name, passed, seconds: Math.round((Date.now() - start) / 1000) });
  return passed;
}

const npmRun = (script) => step(script, () => succeeds("npm", ["run", "--silent", script]));

async function prepareMachine() {
  await step("system packages", installSystemPackages);
  await step("code-server", () => succeeds(process.execPath, ["scripts/code-server/prefetch.mjs"]));
}

async function checkAndBuild() {
  await installDependencies();
  await npmRun("lint");
  await npmRun("types");
  return (await npmRun("build")) && npmRun("package");
}

function runTests() {
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${RESULTS}`];
  const args = ["node_modules/vitest/vitest.mjs", "run", ...reporters, ...process.argv.slice(2)];
  return succeeds(process.execPath, args, { env: { ...process.env, EDGEWISE_VSIX: VSIX } });
}

/** A file that fails to load or to set up counts as one failed test. */
function countTests() {
  const files = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, "utf8")).testResults : [];
  const statuses = files.flatMap(({ status, assertionResults }) => {
    const own = assertionResults.map((test) => test.status);
    return status === "failed" && !own.includes("failed") ? [...own, "failed"] : own;
  });
  const count = (wanted) => statuses.filter((status) => status === wanted).length;
  const [passed, failed] = [count("passed"), count("failed")];
  return `Tests: ${passed} passed, ${failed} failed, ${statuses.length - passed - failed} skipped`;
}

rmSync(RESULTS, { force: true });
const [, built] = await Promise.all([prepareMachine(), checkAndBuild()]);
if (built) await step("tests", runTests);

console.log();
for (const { name, passed, seconds } of steps) {
  console.log(`${passed ? "ok    " : "FAILED"} ${name} (${seconds} s)`);
}
console.log(countTests());
process.exitCode = steps.every(({ passed }) => passed) ? 0 : 1;
