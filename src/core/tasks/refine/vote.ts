// Robust weighted means, in which an outlier is outvoted and not smeared: first far and wide, then locally.
import type { Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, type Formula, type Operand } from "../../formula/formula";
import { LEAST_WEIGHT } from "../../solver/robust";
import { surfaceSlopes } from "../../solver/slopes";
import { AXES, couplings, inTurn, jumpsOf, type PerAxis, weightedMean } from "../../solver/transform";
import { annealed } from "../../solver/tuning";
import type { RefineSettings } from "./tuning";

export interface Ballot {
  readonly target: Plane;
  readonly weight: Plane;
  /** 1 where the target was measured, 0 where it was filled. */
  readonly measured: Operand;
  readonly jumps: PerAxis;
  readonly settings: RefineSettings;
}

/** With a skew above 1, a value that is too near is doubted sooner than one that is too far. */
function agreement(residual: Formula, tolerance: number, skew: number): Formula {
  return f`1 / square(1 + square(${residual} * (${residual} > 0 ? ${skew / tolerance} : ${1 / (skew * tolerance)})))`;
}

export function linksOf(
  work: Workspace,
  z: Plane,
  { jumps }: Ballot,
  sigmaXy: number,
  sigmaR: number,
  sigmaZ: number,
): PerAxis {
  return couplings(work, sigmaXy, [
    { jumps, sigma: sigmaR },
    { jumps: jumpsOf([z]), sigma: sigmaZ },
  ]);
}

export function slopesOf(work: Workspace, z: Plane, ballot: Ballot): PerAxis {
  const { slopeSigmaXy, slopeSigmaR, slopeSigmaZ, steepest } = ballot.settings;
  const trust = f`min(1, ${ballot.weight}) * (${ballot.measured} + 0.01)`;
  return work.scope(() =>
    surfaceSlopes(work, z, linksOf(work, z, ballot, slopeSigmaXy, slopeSigmaR, slopeSigmaZ), steepest, trust),
  );
}

export function voteWidely(
  work: Workspace,
  z: Plane,
  ballot: Ballot,
  slopes: PerAxis,
  round: number,
  rounds: number,
): void {
  const { target, weight, settings: s } = ballot;
  const now = (first: number, last: number) => annealed(first, last, round, rounds);
  work.scope(() => {
    const links = linksOf(
      work,
      z,
      ballot,
      now(s.wideSigmaXy, s.wideSigmaXyLast),
      now(s.wideSigmaR, s.wideSigmaRLast),
      s.wideSigmaZ,
    );
    // In the first round the estimate is the target, so every pixel agrees.
    const tolerance = annealed(s.wideTolerance, s.wideToleranceLast, round - 1, rounds - 1);
    const weights = work.plane(
      f`${weight} * ${agreement(f`${target} - ${z}`, tolerance, s.wideSkew)} + ${LEAST_WEIGHT}`,
    );
    work.set(z, target);
    weightedMean(work, { values: z, weights }, links, inTurn(["x", "y", "x"], round), slopes);
  });
}

export function voteLocally(
  work: Workspace,
  z: Plane,
  ballot: Ballot,
  slopes: PerAxis,
  round: number,
  rounds: number,
  steps: number,
): void {
  const { target, weight, measured, settings: s } = ballot;
  const now = (first: number, last: number) => annealed(first, last, round, rounds);
  work.scope(() => {
    const links = linksOf(
      work,
      z,
      ballot,
      now(s.sigmaXy, s.sigmaXyLast),
      now(s.sigmaR, s.sigmaRLast),
      now(s.sigmaZ, s.sigmaZLast),
    );
    const weights = work.plane(0, z);
    for (let step = 0; step < steps; step++) {
      const agrees = agreement(f`${target} - ${z}`, now(s.tolerance, s.toleranceLast), s.skew);
      const pull = f`${weight} * ${agrees} * (${measured} ? 1 : ${s.localHole})`;
      const total = f`${s.inertia} + ${pull}`;
      work.setAll([z, weights], [f`mix(${z}, ${target}, ${pull} / ${total})`, total]);
      weightedMean(work, { values: z, weights }, links, inTurn(AXES, step), slopes);
    }
  });
}
