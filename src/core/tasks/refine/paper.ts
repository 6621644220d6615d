import { MISSING, type Plane } from "../../engine/engine";
import type { Workspace } from "../../engine/workspace";
import { f, sum } from "../../formula/formula";
import type { Raster } from "../../raster";
import { boxTransform } from "../../solver/box";
import { charbonnier, descend } from "../../solver/descent";
import type { Exposure } from "../../solver/exposure";
import { guideJumps, guidePlanes } from "../../solver/guide";
import { fillFromBackground, isKnown, knownOr } from "../../solver/holes";
import { linearNearness } from "../../solver/nearness";
import { photometricTerms } from "../../solver/photometric";
import { surveyMap } from "../../solver/survey";
import { varianceConfidence } from "../../solver/variance";
import { controlsOf } from "../controls";
import { paperMargin, paperSettings, relativeSize } from "../paper";
import type { Job, Plan, Tile } from "../task";
import { reportConfidence, scaleConfidence, userConfidence } from "../trust";

/** Charbonnier's loss has a unit: the pixel. With no right image, the map counts as spanning this many. */
const USUAL_RANGE = 50;
/** σ_c, as a share of the map's range. */
const VARIANCE_SIGMA = 0.16;
/** The box is 16 pixels at quarter size. Much beyond this it costs tiles more margin than it gains. */
const LARGEST_SCALE = 2;

/** Both views, in grey if their channels differ. */
function stereoViews(work: Workspace, job: Job, { inputs }: Tile): { left: Plane[]; right: Plane[] } {
  const [left, right] = ["guide", "right"].map((name) =>
    guidePlanes(work, inputs[name] as Raster, job.exposures[name] as Exposure),
  );
  if (left.length === right.length) return { left, right };
  const grey = (planes: Plane[]) => [
    work.plane(f`${sum(planes.slice(0, 3))} / ${Math.min(3, planes.length)}`),
  ];
  return { left: grey(left), right: grey(right) };
}

export function planPaper(job: Job): Plan {
  const matches = job.exposures.right !== undefined && job.kind !== "depth";
  const survey = surveyMap(job.maps.depth as Raster, matches ? "disparity" : job.kind);
  const nearness = linearNearness(survey);
  const span = matches ? Math.min(survey.range, 65535) : USUAL_RANGE;
  const size = Math.min(LARGEST_SCALE * job.scale, relativeSize(job.size));
  const settings = paperSettings(job, {
    sigmaXy: 64 * job.scale,
    sigmaR: 0.25,
    radius: 16 * size,
    iterations: 300,
  });
  const widest = matches ? Math.max(-survey.least, survey.greatest) * job.scale : 0;
  return {
    derived: settings,
    margin: paperMargin(settings) + Math.ceil(Math.min(widest, job.size.width / 4)),
    planes: 16 + (matches ? 3 * (job.exposures.guide as Exposure).channels : 0),
    async run(work, tile) {
      const jumps = guideJumps(work, tile.inputs.guide as Raster, job.exposures.guide as Exposure);
      const { target, confidence } = work.scope(() => {
        const given = work.plane(nearness.of(work.upload(tile.inputs.depth as Raster)[0]));
        const confidence = userConfidence(work, { ...tile.inputs, marks: tile.marks }, isKnown(given));
        const kept = work.plane(f`${confidence} > 0 ? ${given} : ${MISSING}`);
        const target = fillFromBackground(
          work,
          kept,
          { far: -1, reach: paperMargin(settings) },
          knownOr(given, 0),
        );
        const near = boxTransform(work, jumps, {
          sigmaXy: 8 * job.scale,
          sigmaR: 0.2,
          radius: Math.max(1, 8 * size),
        });
        const agreement = varianceConfidence(work, [target], near, VARIANCE_SIGMA);
        scaleConfidence(work, confidence, f`${controlsOf(job).trust} * ${agreement}`);
        work.set(target, f`${target} * ${span}`);
        return { target, confidence };
      });
      const disparity = { offset: survey.median * job.scale, scale: job.scale };
      const [z] = await descend(work, {
        box: boxTransform(work, jumps, settings),
        targets: [target],
        confidence,
        loss: charbonnier,
        terms: matches
          ? photometricTerms(
              { ...stereoViews(work, job, tile), ...disparity },
              job.parameters.gamma as number,
            )
          : [],
        iterations: settings.iterations,
      });
      work.set(z, nearness.toValues(f`${z} / ${span}`));
      return {
        output: await work.download(z),
        confidence: await reportConfidence(work, job, confidence),
        iterations: settings.iterations,
      };
    },
  };
}
