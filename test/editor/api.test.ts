import { format } from "node:util";
import { expect, inject, test } from "vitest";
import { bundleSuite, EXTENSION } from "../api/bundle";
import { openEditor } from "./harness/open";
import { PATIENCE_MS } from "./harness/patience.mjs";
import { waitFor } from "./harness/wait";

test("the Mocha API suite passes in code-server", async ({ onTestFailed, onTestFinished }) => {
  const suite = await bundleSuite();
  let output = "";
  let exitCode: number | undefined;
  const editor = await openEditor(
    {
      runsTests: true,
      async beforeLoad(page, server) {
        await page.exposeFunction(
          "codeAutomationLog",
          (_level, parts) => (output += `${format(...parts)}\n`),
        );
        await page.exposeFunction("codeAutomationExit", (code) => (exitCode = code));
        const remote = (path: string) => `vscode-remote://${new URL(server.url).host}${path}`;
        const paths = { extensionDevelopmentPath: remote(EXTENSION), extensionTestsPath: remote(suite) };
        return { payload: JSON.stringify(Object.entries(paths)) };
      },
    },
    inject("server"),
  );
  onTestFinished(editor.close);
  onTestFailed(() => console.error(output));
  await waitFor("the suite to end", () => exitCode !== undefined, 2 * PATIENCE_MS);
  expect(exitCode).toBe(0);
  expect(output).toMatch(/\b[1-9]\d* passing/);
});
