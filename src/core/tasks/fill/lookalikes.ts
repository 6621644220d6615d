// A mean needs a path to a sample. A place that edges cut off from every sample, such as a gap between
// leaves, can still ask places of its own colour.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import { isKnown } from "../../solver/holes";
import { exceeds } from "../../solver/robust";
import { AXES, couplings, edgeAwareMean, type PerAxis } from "../../solver/transform";
import type { Settings } from "../../solver/tuning";
import { colourVote } from "../../solver/vote";
import type TUNING from "./best.json";

export interface Guide {
  readonly jumps: PerAxis;
  readonly colours: readonly Plane[];
}

/** Each place has the more say, the better its own path to a sample. */
export function askLookalikes(
  work: Workspace,
  z: Plane,
  given: Plane,
  { jumps, colours }: Guide,
  s: Settings<typeof TUNING>,
  turn: number,
): void {
  work.scope(() => {
    const confidence = work.plane(isKnown(given));
    const links = couplings(work, s.alikeSigmaXy, [{ jumps, sigma: s.alikeSigmaR }]);
    edgeAwareMean(work, confidence, links, AXES, confidence);
    work.set(confidence, f`pow(${confidence} + 1e-6, ${s.alikePower})`);
    const electorate = { colours, confidence, turn, sigmaColour: s.alikeColour, radius: s.alikeRadius };
    const change = f`${work.plane(colourVote(z, electorate))} - ${z}`;
    // A small change is only the slope of the surface between the voters.
    work.set(z, f`${z} + ${change} * square(${exceeds(f`square(${change})`, s.alikeGap)})`);
  });
}
