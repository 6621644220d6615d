import type { Plane } from "../engine/engine";
import type { Workspace } from "../engine/workspace";
import { f, type Operand } from "../formula/formula";
import { HELD } from "../solver/descent";
import type { FloatRaster } from "../raster";
import { type Job, MARK, type Tile } from "./task";

/**
 * A task's own confidence, times the user's map if there is one. Then a stroke has the last word:
 * 0 where it says wrong, and HELD where it trusts a pixel that is `known`.
 */
export function userConfidence(
  work: Workspace,
  { inputs, marks }: Pick<Tile, "inputs" | "marks">,
  known: Operand,
): Plane {
  return work.scope(() => {
    const given = inputs.confidence ? f`clamp(${work.upload(inputs.confidence, 0, 1)[0]}, 0, 1)` : 1;
    const mark = marks ? work.upload(marks)[0] : MARK.none;
    return work.plane(
      f`${known} * (${mark} == ${MARK.trusted} ? ${HELD} : ${mark} == ${MARK.wrong} ? 0 : ${given})`,
    );
  });
}

/** Scales a confidence, and leaves held pixels held. */
export function scaleConfidence(work: Workspace, confidence: Plane, factor: Operand): void {
  work.set(confidence, f`${confidence} >= ${HELD} ? ${confidence} : ${confidence} * ${factor}`);
}

/** The confidence that a task used, in 0..1, if the job asks for it. */
export async function reportConfidence(
  work: Workspace,
  job: Job,
  confidence: Operand,
): Promise<FloatRaster | undefined> {
  return job.wantConfidence ? work.download(work.plane(f`clamp(${confidence}, 0, 1)`)) : undefined;
}
