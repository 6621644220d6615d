import type { Engine } from "../../src/core/engine/engine";
import { Workspace } from "../../src/core/engine/workspace";
import { crop, type Raster, type Region } from "../../src/core/raster";
import { measureExposure } from "../../src/core/solver/exposure";
import type { Preset } from "../../src/core/tasks/declaration";
import type { Measured } from "../../src/core/tasks/fitted";
import { findTask } from "../../src/core/tasks/list";
import { resolveParameters } from "../../src/core/tasks/parameters";
import type { Job } from "../../src/core/tasks/task";
import type { Case } from "../accuracy/data";

export type Settings = Readonly<Record<string, number>>;

/** A part of a case, which can be solved with any settings. */
export interface Patch {
  readonly truth: Float32Array;
  solve(settings: Settings): Promise<Float32Array>;
}

export interface Example {
  readonly name: string;
  readonly weight: number;
  readonly measures: readonly number[];
  readonly size: Job["size"];
  patch(region?: Region): Patch;
}

export function exampleOf(
  engine: Engine,
  measure: (job: Job) => Measured,
  preset: Preset,
  { name, request, truth }: Case,
  weight: number,
): Example {
  const task = findTask(request.task);
  const { depth, ...pictures } = request.inputs as Record<string, Raster>;
  const size = { width: truth.width, height: truth.height };
  const measured = measure({
    size,
    scale: 1,
    preset,
    parameters: resolveParameters(task),
    kind: "disparity",
    inPixels: false,
    wantConfidence: false,
    maps: { depth },
    exposures: Object.fromEntries(
      Object.entries(pictures).map(([key, picture]) => [key, measureExposure(picture)]),
    ),
  });
  return {
    name,
    weight,
    size,
    measures: measured.measures,
    patch(region = { x: 0, y: 0, ...size }) {
      const inputs = Object.fromEntries(
        Object.entries(pictures).map(([key, picture]) => [key, crop(picture, region)]),
      );
      inputs.depth = task.enlarges ? depth : crop(depth, region);
      return {
        truth: crop(truth, region).data,
        async solve(settings) {
          const work = new Workspace(engine);
          try {
            return (await measured.planWith(settings).run(work, { region, inputs })).output
              .data as Float32Array;
          } finally {
            work.close();
          }
        },
      };
    },
  };
}
