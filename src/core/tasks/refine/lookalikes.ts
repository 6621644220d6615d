// The two ends of a hole's row may both be the wrong surface, as where a wall shows between two chair legs.
// Measured places of the hole's own colour know better, also where no path leads to them.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, sum } from "../../formula/formula";
import { isKnown } from "../../solver/holes";
import { LINEAR, resample } from "../../solver/resample";
import { votesByColour } from "../../solver/vote";
import type { Evidence } from "./evidence";
import type { Guidance } from "./guidance";
import type { RefineSettings } from "./tuning";

/** Of the discs of voters, in cells. */
const RADII = [3, 7, 12];

/** For each cell: the mean of its lookalikes' values, their variance, and 0..1 for how many there are. */
function poll(
  work: Workspace,
  { values, confidence }: Evidence,
  { cells, colours }: Guidance,
  s: RefineSettings,
): Plane[] {
  const measured = f`${isKnown(values)} ? min(1, ${confidence}) : 0`;
  const [share, total] = work
    .planes([measured, f`${measured} * clamp(${values}, -2, 2)`])
    .map((plane) => resample(work, plane, cells.means));
  const mean = f`${total} / (${share} + 1e-6)`;
  const [z, say] = work.planes([mean, f`square(${share}) * exp(${-s.alikeFar} * ${mean})`]);
  const discs = RADII.map((radius, turn) => {
    const votes = votesByColour(z, { colours, sigmaColour: s.alikeColour, confidence: say, radius, turn });
    return work.planes([
      sum(votes.map(({ weight }) => weight)),
      sum(votes.map(({ weight, value }) => f`${weight} * ${value}`)),
      sum(votes.map(({ weight, value }) => f`${weight} * ${value} * ${value}`)),
    ]);
  });
  const [count, first, second] = [0, 1, 2].map((power) => work.plane(sum(discs.map((disc) => disc[power]))));
  const vote = f`${first} / (${count} + 1e-9)`;
  return work.planes([
    vote,
    f`max(0, ${second} / (${count} + 1e-9) - square(${vote}))`,
    f`${count} / (${count} + ${s.alikeQuorum} * exp(${-s.alikeFar} * ${vote}))`,
  ]);
}

/**
 * Moves the filled pixels of `target` towards their lookalikes where those clearly disagree, and more readily
 * backwards. Returns 0..1 for how far each filled value can still be trusted.
 */
export function fillByColour(
  work: Workspace,
  target: Plane,
  evidence: Evidence,
  guide: Guidance,
  s: RefineSettings,
): Plane {
  return work.scope(() => {
    const spread = guide.cells.spread(LINEAR);
    const [vote, variance, turnout] = work
      .scope(() => poll(work, evidence, guide, s))
      .map((plane) => resample(work, plane, spread));
    const gap = f`${vote} - ${target}`;
    const clear = f`${turnout} * square(${gap}) / (square(${gap}) + ${s.alikeGap ** 2} + ${s.alikeSpread} * ${variance})`;
    const move = f`${isKnown(evidence.values)} ? 0 : ${gap} * ${clear} * (${gap} < 0 ? 1 : ${Math.min(1, s.alikeNearer)})`;
    const trust = f`1 / (1 + ${clear} * square(max(0, ${gap})) * ${s.alikeDoubt ** -2})`;
    work.setAll([target, vote], [f`${target} + ${move}`, trust]);
    return vote;
  });
}
