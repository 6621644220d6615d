// Runs an evaluation and writes a figure on the local disk, for the command line and the library.
import { version } from "../../package.json";
import type { Evaluation } from "../evaluation/report";
import { checkOutputName, encodeResult } from "../formats";
import type { Size } from "../model/raster";
import type { BatchHooks } from "../pipeline/batch/scenes";
import { drawFigure } from "../pipeline/evaluate/figure";
import { type FigureOptions, inputsOfFigure, planFigure } from "../pipeline/evaluate/figure-plan";
import { scoreFrame } from "../pipeline/evaluate/frame";
import { type EvaluationOptions, planEvaluation } from "../pipeline/evaluate/plan";
import { type EvaluationHost, runEvaluation } from "../pipeline/evaluate/run";
import { checkOutput, type OutputRules, writeFiles } from "../pipeline/guard";
import { checkFolder, disk, nodeFiles } from "./disk";
import { nodeReader } from "./host";
import { areSmall, SceneThreads } from "./scene-pool";

/** Fewer are done before threads have started and warmed up. */
const LEAST_FRAMES_FOR_THREADS = 24;

export async function evaluateFolders(
  options: EvaluationOptions,
  hooks: BatchHooks,
  count?: number,
): Promise<Evaluation> {
  for (const folder of [options.truth, ...options.folders, options.masks])
    if (typeof folder === "string") await checkFolder(folder);
  const plan = await planEvaluation(nodeFiles, options);
  const { frames } = plan;
  const threads = new SceneThreads({ threads: count });
  const isShared =
    threads.size > 1 && frames.length >= LEAST_FRAMES_FOR_THREADS && (await areSmall([frames[0].truth]));
  const host: EvaluationHost = {
    storage: disk,
    version,
    lanes: isShared ? threads.lanes : 1,
    score: (frame, scoring) =>
      isShared
        ? threads.onThread((peer) => peer.call("score", { frame, scoring }))
        : scoreFrame(nodeReader, frame, scoring),
  };
  return runEvaluation(host, plan, hooks).finally(() => threads.stop());
}

export interface WrittenFigure extends Size {
  /** The scenes of its rows, if it was made from folders. */
  readonly scenes: readonly string[];
  readonly notices: readonly string[];
}

export async function writeFigure(
  options: FigureOptions,
  output: string,
  ifExists: OutputRules<string>["ifExists"],
): Promise<WrittenFigure> {
  await checkOutputName(output);
  const request = await planFigure(disk, options);
  const rules = { protect: inputsOfFigure(request), ifExists };
  await checkOutput(disk, output, rules);
  const { raster, notices } = await drawFigure(nodeReader, request);
  const encoded = await encodeResult(raster, output, { content: "picture" });
  await writeFiles(disk, [{ address: output, content: encoded.chunks }], rules);
  const scenes = request.scenes.flatMap(({ label }) => label ?? []);
  return { width: raster.width, height: raster.height, scenes, notices: [...notices, ...encoded.notices] };
}
