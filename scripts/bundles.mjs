import { build } from "esbuild";
import { cpSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { buildKernels } from "./build-kernels.mjs";

/**
 * Large libraries stay out of the bundles, so that they cost nothing until their format is met. They are copied
 * unchanged to `libraries/`. For each import: its files in node_modules, of which the first is the one imported.
 */
export const LATE_LIBRARIES = {
  "../../../node_modules/h5wasm/dist/esm/hdf5_util.js": ["h5wasm/dist/esm/hdf5_util.js"],
  "h5wasm-plugins/plugins/libH5Zlzf.so": ["h5wasm-plugins/plugins/libH5Zlzf.so"],
  lerc: ["lerc/LercDecode.es.js", "lerc/lerc-wasm.wasm"],
  "@jsquash/webp/codec/dec/webp_dec.js": ["@jsquash/webp/codec/dec/webp_dec.js"],
  "@jsquash/webp/codec/dec/webp_dec.wasm": ["@jsquash/webp/codec/dec/webp_dec.wasm"],
  "libheif-js/libheif-wasm/libheif.js": [
    "libheif-js/libheif-wasm/libheif.js",
    "libheif-js/libheif-wasm/libheif.wasm",
  ],
};

/** Without its package.json, a script's ending must tell which kind of module it is. */
const copiedName = (file) => basename(file).replace(/\.js$/, file.startsWith("libheif") ? ".cjs" : ".mjs");

/** An esbuild plugin, which adds the files that it copies to `sources`. */
const lateLibraries = (folder, sources) => ({
  name: "late libraries",
  setup({ onResolve }) {
    onResolve({ filter: /h5wasm|lerc|webp|libheif/ }, ({ path }) => {
      if (!Object.hasOwn(LATE_LIBRARIES, path)) return undefined;
      for (const file of LATE_LIBRARIES[path]) {
        sources.push(`node_modules/${file}`);
        cpSync(`node_modules/${file}`, join(folder, "libraries", copiedName(file)));
      }
      return { path: `./libraries/${copiedName(LATE_LIBRARIES[path][0])}`, external: true };
    });
  },
});

const forNode = { platform: "node", format: "cjs", target: "node20", external: ["vscode", "webgpu"] };
const forBrowser = { platform: "browser", format: "iife", target: "es2022" };

export const COMMAND_LINE_BUNDLES = {
  cli: { ...forNode, entry: "src/cli/main.ts", banner: { js: "#!/usr/bin/env node" } },
  commands: { ...forNode, entry: "src/cli/program.ts", minifyWhitespace: true },
  index: { ...forNode, entry: "src/library/index.ts" },
  "cpu-thread": { ...forNode, entry: "src/node/cpu-thread.ts" },
  "scene-thread": { ...forNode, entry: "src/node/scene-thread.ts", minifyWhitespace: true },
};

export const EXTENSION_BUNDLES = {
  extension: { ...forNode, entry: "src/extension/main.ts" },
  "codec-worker": { ...forNode, entry: "src/extension/codec/worker.ts" },
  "solver-thread": { ...forNode, entry: "src/extension/solving/thread.ts" },
  "cpu-thread": COMMAND_LINE_BUNDLES["cpu-thread"],
  "scene-thread": COMMAND_LINE_BUNDLES["scene-thread"],
  viewer: { ...forBrowser, entry: "src/webview/main.tsx" },
  "viewer-worker": { ...forBrowser, entry: "src/webview/worker/main.ts" },
  "cloud-worker": { ...forBrowser, entry: "src/webview/cloud/worker.ts" },
  "runner-page": { ...forBrowser, entry: "src/webview/worker/runner-page.ts" },
  report: { ...forBrowser, entry: "src/webview/report/main.tsx" },
};

/** libjpeg-turbo's loader looks for its WebAssembly beside the bundle that holds it. */
function copyJpegDecoder(sources, folder) {
  const wasm = "libjpegturbowasm_decode.wasm";
  const loader = sources.find((file) => basename(file, ".js") === basename(wasm, ".wasm"));
  if (loader) cpSync(join(dirname(loader), wasm), join(folder, wasm));
}

/** Writes each bundle to `folder`, and returns the source files that went into them. */
export async function buildBundles(bundles, folder, extraOptions = {}) {
  await buildKernels();
  const sources = [];
  const results = await Promise.all(
    Object.entries(bundles).map(([name, { entry, ...options }]) =>
      build({
        ...options,
        ...extraOptions,
        entryPoints: [entry],
        outfile: join(folder, `${name}.js`),
        bundle: true,
        plugins: [lateLibraries(folder, sources)],
        metafile: true,
        logLevel: "warning",
      }),
    ),
  );
  sources.push(...results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
  copyJpegDecoder(sources, folder);
  return sources;
}
