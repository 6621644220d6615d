// A tile's readings on their way into a solve, and its result on the way out.
import { MISSING, type Plane } from "../../compute/engine";
import { f, type Formula, type Operand } from "../../compute/formula/formula";
import type { Workspace } from "../../compute/workspace";
import { guessCamera } from "../../model/camera/camera";
import { metresPerUnit } from "../../model/camera/metric";
import { rescale } from "../../model/camera/transform";
import { InputError } from "../../model/errors";
import type { Raster } from "../../model/raster";
import { cutTo, type Grid } from "../../solver/grids";
import type { View } from "../../solver/guide";
import { isKnown } from "../../solver/holes";
import type { DepthScale } from "../../solver/measure/depth-scale";
import type { Frame } from "../../solver/terms/neighbours";
import type { Readings } from "../../solver/terms/readings";
import { MARK, type Problem, type Tile } from "../task";

/** In nearness, as a share of the depth or of the range. A pixel this far from both its neighbours is flying. */
const FLYING_GAP = 0.025;

interface Input extends Readings {
  readonly grid: Grid;
  /** 1 where a stroke trusts the reading, and where one calls it wrong. Absent if there is no stroke. */
  readonly strokes?: { readonly held: Operand; readonly wrong: Operand };
}

/** The tile's readings in nearness. What has no confidence at all is a hole. */
export function uploadInput(
  work: Workspace,
  tile: Tile,
  grid: Grid,
  scale: DepthScale,
  usesConfidence: boolean,
): Input {
  // The maps of a task that enlarges come whole.
  const upload = (raster: Raster) => work.upload(cutTo(raster, grid))[0];
  const values = upload(tile.inputs.depth as Raster);
  const given = usesConfidence ? upload(tile.inputs.confidence as Raster) : 1;
  const marks = tile.marks && upload(tile.marks);
  const nearness = scale.toNearness(values);
  const trust = marks ? f`${marks} == ${MARK.trusted} ? 1 : ${marks} == ${MARK.wrong} ? 0 : ${given}` : given;
  const confidence = work.plane(f`${isKnown(nearness)} * ${trust}`);
  work.set(values, f`${confidence} > 0 ? ${nearness} : ${MISSING}`);
  if (typeof given !== "number") work.release(given);
  const strokes = marks && {
    held: f`(${marks} == ${MARK.trusted}) * ${isKnown(values)}`,
    wrong: f`${marks} == ${MARK.wrong}`,
  };
  return { grid, values, confidence, strokes };
}

/** Strokes have the last word over a second opinion too. */
export function applyStrokes(work: Workspace, { values, confidence }: Readings, input: Input): void {
  if (!input.strokes) return;
  const { held, wrong } = input.strokes;
  work.setAll(
    [values, confidence],
    [
      f`${held} ? ${input.values} : ${wrong} ? ${MISSING} : ${values}`,
      f`${held} ? 1 : ${wrong} ? 0 : ${confidence}`,
    ],
  );
}

/** Only a slope that leads into a hole may leave the range of the readings. */
export function bounded(z: Plane, { extremes, limits }: DepthScale, isFree: Operand): Formula {
  return f`${isFree} ? clamp(${z}, ${limits[0]}, ${limits[1]}) : clamp(${z}, ${extremes[0]}, ${extremes[1]})`;
}

export const flyingGapOf =
  ({ isInverse }: DepthScale) =>
  (z: Plane): Operand =>
    isInverse ? f`${FLYING_GAP} * (1 + ${z})` : FLYING_GAP;

export function viewOf({ exposures }: Problem, { inputs }: Tile, name: string): View {
  return { picture: inputs[name]!, exposure: exposures[name]! };
}

export function framesOf(
  problem: Problem,
  { isInverse, survey }: DepthScale,
): { frames: Frame[]; notices: string[] } {
  const { neighbours, maps, inPixels, kind } = problem;
  const sample = { width: survey.sorted.length, height: 1, channels: 1 };
  const { factor, notices } = neighbours?.lacksUnit
    ? metresPerUnit({ raster: { ...sample, data: Float32Array.from(survey.sorted) } })
    : { factor: 1, notices: [] };
  const frames = (neighbours?.frames ?? []).map(({ input, transform }) => {
    const depth = maps[input] as Raster;
    if (!transform) return { depth, camera: guessCamera(depth) };
    const camera = neighbours?.camera;
    if (camera && (isInverse || (kind === "disparity" && inPixels && camera.baseline)))
      return { depth, camera, transform: rescale(transform, 1 / factor) };
    throw new InputError(
      "depth",
      "Frames with poses need a camera, and a depth above zero or a disparity with a baseline.",
    );
  });
  return { frames, notices };
}
