// Runs the API suite in desktop VS Code, which @vscode/test-electron downloads into .vscode-test/.
import { runTests } from "@vscode/test-electron";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundleSuite, EXTENSION } from "./bundle";

async function main() {
  const root = mkdtempSync(join(tmpdir(), "edgewise-"));
  const workspace = join(root, "workspace");
  mkdirSync(workspace);
  try {
    await runTests({
      extensionDevelopmentPath: EXTENSION,
      extensionTestsPath: await bundleSuite(),
      launchArgs: [workspace, "--disable-extensions", `--user-data-dir=${join(root, "user")}`],
    });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

void main();
