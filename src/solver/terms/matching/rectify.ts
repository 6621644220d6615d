// Real pairs are rectified to a few tenths of a pixel, or worse, and fine texture then fails to match.
import type { Plane } from "../../../compute/engine";
import type { Workspace } from "../../../compute/workspace";
import { f, type Formula, gather, type Operand, shift } from "../../../compute/formula/formula";
import { coarserSize, type Grid, gridOfSize, regrid, tapsBetween } from "../../grids";
import { blur, gaussian, resample } from "../../resample";
import { inlier } from "../../robust";
import { across, perAxis } from "../../transform";
import type { SweepInputs } from "./sweep";
import { GRADIENTS, type Texture } from "./texture";

interface Pair extends Pick<SweepInputs, "prior"> {
  readonly left: Texture;
  readonly right: Texture;
}

/** In pixels. Each cell gives one estimate. */
const CELL_SIDE = 8;
/** The σ over which estimates are pooled, in cells. */
const POOLING = 7;
/** Widens the texture's features, so that one linear step reaches a pixel or so. */
const SOFTENING = 0.8;
const MOST_ROWS = 2;
/** One linear step falls short on a squashed texture, and is lengthened by this. */
const GAIN = 1.4;
/** A cell's estimate is believed if it leaves less than this share of the contrast unexplained. */
const TOLERANCE = 0.3;
/** The weight of "no offset", which decides where the texture is faint. */
const DAMPING = 0.003;

/**
 * How far below each left pixel its partner lies: one Lucas-Kanade step from the input's disparities. Each cell
 * may move along x too, or the input's error on a diagonal edge would pass for an offset.
 */
function rowOffsets(work: Workspace, { left, right, prior }: Pair, measured: Operand, grid: Grid): Plane {
  const cells = gridOfSize(grid, coarserSize(grid.size, CELL_SIDE));
  const [own, other] = [left, right].map(({ detail }) => blur(work, detail, SOFTENING));
  const [alongX, alongY] = [f`0.5 * ${across(own, "x")}`, f`0.5 * ${across(own, "y")}`];
  const partner = f`floor(x - ${prior} + 0.5)`;
  const [error, counts] = work.planes([
    f`${own} - ${gather(other, partner)} - ${alongX} * (x - ${prior} - ${partner})`,
    f`${measured} * (${partner} > 0)`,
  ]);
  const product = work.plane(0, own);
  const meanOf = (a: Operand, b: Operand): Plane => {
    work.set(product, f`${counts} * ${a} * ${b}`);
    return regrid(work, product, grid, cells);
  };
  const [xx, xy, ex] = [alongX, alongY, error].map((factor) => meanOf(alongX, factor));
  const withoutX = (mean: Plane, a: Plane, b: Plane) => work.plane(f`${mean} - ${a} * ${b} / (${xx} + 1e-9)`);
  const stiffness = f`max(1e-9, ${withoutX(meanOf(alongY, alongY), xy, xy)})`;
  const push = withoutX(meanOf(alongY, error), xy, ex);
  const unexplained = f`max(0, ${withoutX(meanOf(error, error), ex, ex)} - square(${push}) / ${stiffness})`;
  const contrast = f`${meanOf(own, own)} + 1e-6`;
  const weight = f`${stiffness} / (${unexplained} + 0.05 * ${contrast})
    * ${inlier(f`${unexplained} / ${contrast}`, TOLERANCE)}`;
  const pooling = perAxis((axis) => tapsBetween(cells, cells, axis, gaussian(POOLING)));
  const [offsets, weights] = work
    .planes([f`${weight} * clamp(${GAIN} * ${push} / ${stiffness}, -${MOST_ROWS}, ${MOST_ROWS})`, weight])
    .map((plane) => resample(work, plane, pooling));
  return regrid(work, work.plane(f`${offsets} / (${weights} + ${DAMPING})`), cells, grid);
}

/** The value `rows` further down, from the polynomial through five rows. A linear one would blur. */
function rowsBelow(values: Plane, rows: Plane): Formula {
  const [top, above, below, bottom] = [-2, -1, 1, 2].map((dy) => shift(values, 0, dy));
  const first = f`0.5 * (${below} - ${above})`;
  const second = f`${below} + ${above} - 2 * ${values}`;
  const third = f`0.5 * (${bottom} - ${top}) - 2 * ${first}`;
  const fourth = f`${bottom} + ${top} - 2 * ${values} - 4 * ${second}`;
  const higher = f`(square(${rows}) - 1) * (${third} + 0.25 * ${rows} * ${fourth}) * ${1 / 6}`;
  return f`${values} + ${rows} * (${first} + 0.5 * ${rows} * ${second} + ${higher})`;
}

/** Moves the right texture up or down, in place, until its rows meet the left one's. */
export function rectify(work: Workspace, inputs: Pair, measured: Operand, grid: Grid): void {
  const offsets = work.scope(() => rowOffsets(work, inputs, measured, grid));
  for (const name of [...GRADIENTS, "detail"] as const)
    work.set(inputs.right[name], rowsBelow(inputs.right[name], offsets));
  work.release(offsets);
}
