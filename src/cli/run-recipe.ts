import { figuresIn } from "../evaluation/scores";
import type { Recipe } from "../model/job";
import { describeSize } from "../model/raster";
import { recipePathOf } from "../pipeline/recipe-file";
import type { EngineStatus } from "../model/solve-request";
import { findTask } from "../tasks/list";
import { withNodeHost, type NodeHost } from "../node/host";
import { replaceIf } from "../pipeline/guard";
import { type RunOptions, runRecipe } from "../pipeline/run";
import { describeHint } from "./interpretation-flags";
import { describeEffect, figuresTable } from "./reports";
import { flagOf, type EngineFlags } from "./task-flags";
import { note, print, printJson, showProgress } from "./terminal";
import { spareCoresForSolve, tuneForOneJob } from "../node/v8";

export interface SolveFlags extends EngineFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

function describeEngine({ engine, adapter }: EngineStatus): string {
  return engine === "gpu" ? `the GPU (${adapter})` : "the CPU";
}

function unreadParameters({ task, preset, parameters }: Recipe): string[] {
  return findTask(task)
    .parameters.filter(({ name, presets }) => name in parameters && presets && !presets.includes(preset))
    .map(({ name }) => `${flagOf(name)} has no effect with the preset ${preset}.`);
}

/** Runs one recipe, and tells the user. `advice` is on files around the input that could be used. */
export async function solveAndTell(
  recipe: Recipe,
  flags: SolveFlags,
  options: Omit<RunOptions<string>, "ifExists">,
  advice: readonly string[] = [],
): Promise<void> {
  const task = findTask(recipe.task);
  tuneForOneJob();
  const result = await withNodeHost(flags, (host) => {
    const solve: NodeHost["solve"] = (job, hooks) => {
      const restore = spareCoresForSolve(Object.values(job.inputs));
      // What the solve did is measured after its last progress, when the other cores are free again.
      const onProgress = (fraction: number) => {
        hooks?.onProgress?.(fraction);
        if (fraction === 1) restore();
      };
      return host.solve(job, { ...hooks, onProgress }).finally(restore);
    };
    return runRecipe({ ...host, solve }, recipe, {
      ...options,
      ifExists: replaceIf(flags.force, "--force"),
      onProgress: (fraction) => showProgress(`${task.title}: ${Math.floor(100 * fraction)} %`),
    });
  });

  const {
    engine,
    adapter,
    iterations,
    solveMs,
    derived,
    source,
    effect,
    before,
    after,
    output: raster,
  } = result;
  const notices = [
    ...result.hints.map(describeHint),
    ...unreadParameters(recipe),
    ...result.notices,
    ...advice,
  ];
  notices.forEach(note);
  if (!flags.json) {
    if (source) note(`Source: ${source.name} (${source.reason}).`);
    note(
      `Wrote ${recipe.output}: ${describeSize(raster)}, solved in ${Math.ceil(solveMs)} ms on ${describeEngine(result)}.`,
    );
    if (before && after) print(figuresTable({ before, after }, figuresIn(result.unit)));
    else if (effect) note(describeEffect(effect));
    return;
  }
  const output = flags.output ?? recipe.output;
  printJson({
    task: task.name,
    preset: recipe.preset,
    engine,
    adapter,
    iterations,
    solveMs,
    output,
    recipe: options.writes === "results" ? undefined : recipePathOf(output),
    width: raster.width,
    height: raster.height,
    parameters: { ...recipe.parameters, ...derived },
    source,
    effect,
    before,
    after,
    notices,
  });
}
