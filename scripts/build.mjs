// Builds dist/. Name bundles to build only those: `node scripts/build.mjs cli`.
import { build } from "esbuild";
import { existsSync } from "node:fs";
import { buildKernels } from "./build-kernels.mjs";

const forNode = { platform: "node", format: "cjs", target: "node20", external: ["vscode", "webgpu"] };
const forBrowser = { platform: "browser", format: "iife", target: "es2022" };

const bundles = {
  cli: { ...forNode, entry: "src/cli/main.ts", banner: { js: "#!/usr/bin/env node" } },
  index: { ...forNode, entry: "src/library/index.ts" },
  "solver-thread": { ...forNode, entry: "src/node/solver-thread.ts" },
  extension: { ...forNode, entry: "src/extension/main.ts" },
  "codec-worker": { ...forNode, entry: "src/extension/codec/worker.ts" },
  viewer: { ...forBrowser, entry: "src/webview/main.ts" },
  "viewer-worker": { ...forBrowser, entry: "src/webview/worker/main.ts" },
  report: { ...forBrowser, entry: "src/webview/report/main.ts" },
};

const asked = process.argv.slice(2);
await buildKernels();
await Promise.all(
  Object.entries(bundles)
    .filter(([name, { entry }]) => (asked.length === 0 || asked.includes(name)) && existsSync(entry))
    .map(([name, { entry, ...options }]) =>
      build({
        ...options,
        entryPoints: [entry],
        outfile: `dist/${name}.js`,
        bundle: true,
        logLevel: "warning",
      }),
    ),
);
