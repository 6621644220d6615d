import { defineConfig } from "vitest/config";
import { buildKernels } from "./scripts/build-kernels.mjs";

// Tests import `#kernels` and `#font` without a build.
await buildKernels();

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/editor/**", "test/api/**"],
          setupFiles: "test/support/setup.ts",
          // Vitest would leave one core idle, which is half of a small machine.
          maxWorkers: "100%",
          // Long, since `npm test` gives these tests only the time that the editor's leave.
          testTimeout: 600_000,
          hookTimeout: 600_000,
          expect: { poll: { timeout: 60_000 } },
        },
      },
      "./test/editor/vitest.config.mjs",
    ],
  },
});
