import type { Engine } from "../../src/compute/engine";
import { PlaneCache } from "../../src/compute/plane-cache";
import { Workspace } from "../../src/compute/workspace";
import { crop, type FloatRaster, type Raster, type Region } from "../../src/model/raster";
import { measureExposure } from "../../src/solver/exposure";
import { windowRegions } from "../../src/solver/measure/guide-agreement";
import { FITTED, type Model, type Table } from "../../src/solver/settings";
import { finishDepth } from "../../src/tasks/depth/finish";
import { planDepth } from "../../src/tasks/depth/plan";
import { planWithPrior } from "../../src/tasks/depth/prior";
import type { Tables } from "../../src/tasks/depth/setup";
import { findTask } from "../../src/tasks/list";
import { resolveParameters } from "../../src/tasks/parameters";
import type { Problem } from "../../src/tasks/task";
import { openCpuEngine } from "../../src/compute/cpu/engine";
import { Memo } from "../../src/runner/memo";
import type { Case } from "../accuracy/data";
import { badThreshold } from "../accuracy/field-figures";
import { type Figures, figuresOf, type Scoring } from "./loss";

/** A part of a case, which can be solved with any settings. */
export interface Patch {
  readonly truth: FloatRaster;
  /** Absent if it has another size. */
  readonly input?: Float32Array;
  solve(table: Table): Promise<{ result: FloatRaster; figures: Figures }>;
}

export interface Example {
  readonly name: string;
  readonly size: Problem["size"];
  readonly scoring: Scoring;
  /** Whether the solver takes it for the model's own kind of map. */
  readonly fits: boolean;
  patch(region?: Region): Patch;
}

let shared: { engine: Engine; cache: PlaneCache } | undefined;

function problemOf({ request, truth }: Case): Problem {
  const { depth, prior, ...pictures } = request.inputs as Record<string, Raster>;
  const { guide } = pictures;
  const parts = guide && windowRegions(guide).map((region) => ({ region, pixels: guide }));
  return {
    size: { width: truth.width, height: truth.height },
    scale: 1,
    preset: request.preset ?? "best",
    parameters: resolveParameters(findTask(request.task), request.parameters),
    kind: request.kind,
    inPixels: request.inPixels ?? false,
    wantConfidence: false,
    guide: guide && { width: guide.width, height: guide.height, parts },
    remember: new Memo().remember,
    maps: { depth, prior },
    exposures: Object.fromEntries(
      Object.entries(pictures).map(([name, picture]) => [name, measureExposure(picture)]),
    ),
  };
}

export function exampleOf(model: Model, one: Case, given: Scoring): Example {
  const opened = shared?.engine ?? openCpuEngine();
  const { engine, cache } = (shared ??= { engine: opened, cache: new PlaneCache(opened) });
  const problem = problemOf(one);
  const { task, inputs: whole } = one.request;
  const enlarges = task === "upsample";
  const scoring = { ...given, threshold: badThreshold(one) };
  const planOf = (tables: Tables) =>
    whole.prior ? planWithPrior(problem, tables) : planDepth(problem, enlarges, tables);
  return {
    name: one.name,
    size: problem.size,
    scoring,
    fits: planOf(FITTED).models.includes(model),
    patch(region = { x: 0, y: 0, ...problem.size }) {
      const cut = Object.entries(whole).map(([name, raster]) => [
        name,
        name === "prior" || (enlarges && name === "depth") ? raster : crop(raster!, region),
      ]);
      const inputs = Object.fromEntries(cut) as Record<string, Raster>;
      const truth = crop(one.truth, region);
      const input = enlarges ? undefined : (inputs.depth.data as Float32Array);
      async function solve(table: Table) {
        const plan = planOf({ ...FITTED, [model]: table });
        const work = new Workspace(engine, {}, cache);
        try {
          const { output } = await finishDepth(problem, plan, { keepsReadings: task === "fill" }).run(work, {
            region,
            inputs,
          });
          return {
            result: output as FloatRaster,
            figures: figuresOf(output as FloatRaster, truth, input, scoring),
          };
        } finally {
          work.close();
          cache.trim(2);
        }
      }
      return { truth, input, solve };
    },
  };
}
