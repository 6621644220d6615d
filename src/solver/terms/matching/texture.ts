import type { Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f } from "../../../compute/formula/formula";
import { blur } from "../../resample";
import { across } from "../../transform";

export const GRADIENTS = ["alongX", "alongY"] as const;

/** What is matched: contrasts that are squashed into -1..1, so that exposure and lighting hardly count. */
export type Gradients = Readonly<Record<(typeof GRADIENTS)[number], Plane>>;

export interface Texture extends Gradients {
  /** The contrast to the pixels around, in which steps of less than a pixel show. */
  readonly detail: Plane;
}

/** In pixels. This blur takes out the sensor's grain. */
const GRAIN = 0.48;
/** Contrasts are squashed from about these sizes on, with white at 1. */
const KNEE = { gradient: 0.011, detail: 0.026 };

export function textureOf(work: Workspace, grey: Plane): Texture {
  return work.scope(() => {
    const smooth = blur(work, grey, GRAIN);
    const contrasts = [across(smooth, "x"), across(smooth, "y"), f`${smooth} - ${blur(work, smooth, 1.3)}`];
    const knees = [KNEE.gradient, KNEE.gradient, KNEE.detail];
    const [alongX, alongY, detail] = work.planes(
      contrasts.map((value, i) => f`${value} / (abs(${value}) + ${knees[i]})`),
    );
    return { alongX, alongY, detail };
  });
}
