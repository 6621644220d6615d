// The pipeline's host in the editor: VS Code's file systems, codecs in a worker thread, and a page that solves.
import type * as vscode from "vscode";
import type { Settings } from "../model/job";
import type { Codec, MapAt, Solution, Host } from "../pipeline/ports";
import { withCodec } from "./codec/client";
import { storage } from "./files/storage";
import { type SourceSpec, PixelSource } from "./layers/source";
import { log } from "./log";
import type { PageRunner } from "./page/page-runner";
import { unlessAborted } from "./progress";

type Open = (spec: SourceSpec) => PixelSource;

/** `open` may lend a file that is decoded already. */
export function editorCodec(open: Open = (spec) => new PixelSource(spec)): Codec<vscode.Uri, PixelSource> {
  const byId = (map: MapAt<PixelSource>): MapAt<string> => ({ ...map, raster: map.raster.id });
  async function decoded(spec: SourceSpec, signal?: AbortSignal): Promise<PixelSource> {
    const source = open(spec);
    try {
      await unlessAborted(source.decode(), signal);
      return source;
    } catch (error) {
      source.release();
      throw error;
    }
  }
  return {
    async decode(input, content, signal) {
      const source = await decoded({ ...input, content }, signal);
      return { ...source.known!.origin, raster: source };
    },
    release: (source) => source.release(),
    checkOutputName: (name) => withCodec((thread) => thread.call("checkOutputName", { name })),
    resultExtension: (like, content) =>
      withCodec((thread) => thread.call("resultExtension", { like, content })),
    async encode(raster, name, options, signal) {
      const { bytes, notices } = await withCodec((thread) =>
        thread.call("encode", { ...options, raster, name }, { signal }),
      );
      return { chunks: [bytes], notices };
    },
    register: ({ id, spec }, { raster, kind, unit, alongRay }, registration) =>
      decoded({
        ...spec,
        move: { from: id, map: { raster: raster.id, kind, unit, alongRay }, registration },
      }),
    score: (input, result, truth, calibration) =>
      withCodec((thread) =>
        thread.call("score", { input: byId(input), result: result.id, truth: byId(truth), calibration }),
      ),
  };
}

function logRun([{ path }]: readonly vscode.Uri[], { task, preset }: Settings, solution: Solution): void {
  const engine = solution.adapter ? `${solution.engine} (${solution.adapter})` : solution.engine;
  log.info(`Wrote ${path}: ${task}, ${preset}, engine ${engine}, ${Math.round(solution.solveMs)} ms`);
  for (const notice of solution.notices) log.warn(notice);
}

export function editorHost(solver: PageRunner, open?: Open): Host<vscode.Uri, PixelSource> {
  return {
    storage,
    codec: editorCodec(open),
    solve: (job, hooks) => solver.solve(job, hooks),
    report: logRun,
  };
}
