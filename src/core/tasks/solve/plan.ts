import type { Workspace } from "../../engine/workspace";
import { f } from "../../formula/formula";
import type { Raster } from "../../raster";
import { boxTransform } from "../../solver/box";
import { type Convergence, conjugateGradients, converge, gradientDescent } from "../../solver/converge";
import { PAPER_LAMBDA } from "../../solver/descent";
import type { Exposure } from "../../solver/exposure";
import { guideJumps } from "../../solver/guide";
import { isKnown, knownOr } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { patchPreconditioner } from "../../solver/precondition";
import { interpolate } from "../../solver/spread";
import { surveyMap } from "../../solver/survey";
import { boxSums, exponentialSums, type Neighbourhood, smoothingSystem } from "../../solver/system";
import { couplings, type PerAxis } from "../../solver/transform";
import { controlsOf } from "../controls";
import { LARGEST_RADIUS } from "../paper";
import type { Job, Plan } from "../task";
import { reportConfidence, userConfidence, weighEvidence } from "../trust";

/** A trusted pixel outweighs its neighbours this many times. More would leave the rest to rounding. */
const TRUSTED_WEIGHT = 1000;

const TOLERANCES = { best: 1e-4, paper: 1e-3, fast: 1e-2 };

function stoppingOf({ preset, parameters }: Job) {
  const given = parameters as { method: string; tolerance?: number; iterations?: number };
  const method = given.method === "auto" ? (preset === "paper" ? "descent" : "cg") : given.method;
  return {
    method,
    tolerance: given.tolerance ?? TOLERANCES[preset],
    mostIterations: given.iterations ?? (method === "cg" ? 1000 : 3000),
  };
}

export function planSolve(job: Job): Plan {
  const target = job.maps.target as Raster;
  const surveys = Array.from({ length: target.channels }, (_, channel) =>
    surveyMap(target, "disparity", { input: "target", channel }),
  );
  const controls = controlsOf(job);
  const sigmaXy = controls.sigmaXy ?? 8 * job.scale * controls.smoothness;
  const sigmaR = controls.sigmaR ?? 0.1 / controls.edgeSensitivity;
  // λ follows the mean confidence, so that sparse or faint measurements are not smoothed more than full ones.
  const { density, usesConfidence, notices } = weighEvidence(target, job.maps.confidence);
  const lambda = (job.parameters.lambda as number | undefined) ?? (PAPER_LAMBDA * density) / controls.trust;
  const stopping = stoppingOf(job);
  /** How far a measurement is felt in the solution, in units of σ_xy. */
  const spread = Math.sqrt(1 + (lambda * sigmaXy) / density);

  function neighbourhood(work: Workspace, jumps: PerAxis): Neighbourhood {
    if (job.preset !== "paper")
      return exponentialSums(work, couplings(work, sigmaXy, [{ jumps, sigma: sigmaR }]));
    const radius = Math.max(1, Math.min(LARGEST_RADIUS, sigmaXy));
    return boxSums(work, boxTransform(work, jumps, { sigmaXy, sigmaR, radius }));
  }

  return {
    derived: { sigmaXy, sigmaR, lambda, tolerance: stopping.tolerance, iterations: stopping.mostIterations },
    margin: Math.ceil(6 * sigmaXy * spread + 6 / Math.sqrt(density)),
    planes: 24 + target.channels,
    async run(work, tile) {
      const jumps = guideJumps(work, tile.inputs.guide as Raster, job.exposures.guide as Exposure);
      const around = neighbourhood(work, jumps);
      const channels = work.upload(tile.inputs.target as Raster);
      const user = { confidence: usesConfidence ? tile.inputs.confidence : undefined, marks: tile.marks };
      const confidence = await reportConfidence(work, job, userConfidence(work, user, isKnown(channels[0])));
      const outcomes: Convergence[] = [];
      for (const [channel, values] of channels.entries()) {
        const { least, greatest, range } = surveys[channel];
        const unit = linearNearness({
          ...surveys[channel],
          range: Math.max(range, Math.min(1e37, greatest - least)),
        });
        await work.scopeAsync(async () => {
          const c = userConfidence(work, user, isKnown(values));
          work.set(c, f`min(${c}, ${TRUSTED_WEIGHT * (1 + lambda)})`);
          const t = work.plane(knownOr(unit.of(values), 0));
          const [z] = interpolate(work, { values: [t], weight: c }, jumps, sigmaXy / 2, sigmaR);
          const system = smoothingSystem(work, around, lambda, c, t);
          const onProgress = (fraction: number) => work.checkpoint((channel + fraction) / channels.length);
          const patches = () =>
            couplings(work, sigmaXy * spread, [{ jumps, sigma: sigmaR * spread ** 0.75 }]);
          const method =
            stopping.method === "cg"
              ? conjugateGradients(patchPreconditioner(work, system, patches(), c, 0.5 / spread ** 2))
              : gradientDescent;
          outcomes.push(await converge(work, z, system, f`${c} * ${t}`, method, { ...stopping, onProgress }));
          work.set(values, unit.toValues(z));
        });
      }
      const iterations = Math.max(...outcomes.map((outcome) => outcome.iterations));
      const residual = Math.max(...outcomes.map((outcome) => outcome.residual));
      const unfinished = `The residual fell to ${residual.toPrecision(2)} of its start, short of the tolerance. Allow more iterations.`;
      return {
        output: await work.download(...channels),
        confidence,
        iterations,
        notices: residual > stopping.tolerance ? [...notices, unfinished] : notices,
      };
    },
  };
}
