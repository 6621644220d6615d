import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import { blur } from "../../solver/resample";
import { across } from "../../solver/transform";
import type { RefineSettings } from "./tuning";

export const FEATURES = ["alongX", "alongY", "detail"] as const;

/** What is matched: contrasts that are squashed into -1..1, so that exposure and lighting hardly count. */
export type Texture = Readonly<Record<(typeof FEATURES)[number], Plane>>;

export function textureOf(work: Workspace, grey: Plane, settings: RefineSettings): Texture {
  return work.scope(() => {
    const smooth = blur(work, grey, settings.matchBlur);
    const contrasts = [across(smooth, "x"), across(smooth, "y"), f`${smooth} - ${blur(work, smooth, 1.3)}`];
    const knees = [settings.contrastKnee, settings.contrastKnee, settings.detailKnee];
    const [alongX, alongY, detail] = work.planes(
      contrasts.map((value, i) => f`${value} / (abs(${value}) + ${knees[i]})`),
    );
    return { alongX, alongY, detail };
  });
}
