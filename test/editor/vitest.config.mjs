import { defineProject } from "vitest/config";
import { PATIENCE_MS } from "./harness/patience.mjs";

export default defineProject({
  test: {
    name: "editor",
    include: ["**/*.test.ts"],
    globalSetup: "./harness/global-setup.ts",
    // One window at a time: they share the server's user settings.
    fileParallelism: false,
    sequence: { groupOrder: 1 },
    testTimeout: 3 * PATIENCE_MS,
    hookTimeout: 4 * PATIENCE_MS,
    expect: { poll: { timeout: PATIENCE_MS, interval: 100 } },
  },
});
