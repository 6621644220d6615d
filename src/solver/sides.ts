// A mean between two surfaces is never right. These steps put each pixel on one of them.
import type { Plane } from "../compute/engine";
import type { Workspace } from "../compute/workspace";
import { f, type Formula, greatest, least, type Operand, shift, sum } from "../compute/formula/formula";
import type { Round, Units } from "./objective";
import { blur } from "./resample";
import { exceeds } from "./robust";
import { ahead, AXES, type PerAxis, perAxis } from "./transform";

/** The slope at each pixel, from those on either side of it. A pixel at the border has only one. */
function atPixels(slopes: PerAxis): PerAxis<Formula> {
  return perAxis((axis) => {
    const after = ahead(slopes[axis], axis, 1);
    return f`${axis === "x" ? f`x` : f`y`} > 0 ? 0.5 * (${slopes[axis]} + ${after}) : ${after}`;
  });
}

/** Eight places on a circle, and for a wide one eight more inside it. They are the same in a mirror. */
function ringOffsets(radius: number): [dx: number, dy: number][] {
  const [diagonal, long, short] = [
    Math.ceil(0.7 * radius),
    Math.round(0.46 * radius),
    Math.round(0.19 * radius),
  ];
  const quadrant =
    radius > 3
      ? [
          [radius, 0],
          [diagonal, diagonal],
          [long, short],
          [short, long],
        ]
      : [
          [radius, 0],
          [diagonal, diagonal],
        ];
  return quadrant.flatMap(([u, v]): [number, number][] => [
    [u, v],
    [-v, u],
    [-u, -v],
    [v, -u],
  ]);
}

/**
 * Replaces each pixel by the robust mean of the planes on a ring around it, which is their mode where they lie on
 * different surfaces. It needs no path to them, so it sees across texture. `support` is the weight of the
 * readings behind each pixel, and is overwritten.
 */
export function chooseSides(
  work: Workspace,
  z: Plane,
  slopes: PerAxis,
  { level, settings: s }: Round,
  units: Units,
  support?: Plane,
): void {
  if (support)
    work.set(support, f`exp(${s.support} * log(${support}) + ${Math.log(s.nearOdds)} * ${units.rank(z)})`);
  const say = support ?? f`1`;
  const radius = Math.max(1, Math.round(s.ringRadius));
  const rise = atPixels(slopes);
  // Planes repeat their border, so a neighbour beyond it is nearer than its offset says.
  const riseAlong = perAxis((axis) => {
    const [position, last] = axis === "x" ? [f`x`, f`${z.width - 1}`] : [f`y`, f`${z.height - 1}`];
    const known = new Map<number, Formula>();
    return (by: number): Formula => {
      const way = by < 0 ? f`max(${by}, -${position})` : f`min(${by}, ${last} - ${position})`;
      if (!known.has(by)) known.set(by, f`${rise[axis]} * ${way}`);
      return known.get(by)!;
    };
  });
  const step = units.step(z);
  const gap = f`${s.ringGap} * ${step}`;
  const sharpness = f`${s.ringColour ** -2}`;
  const neighbours = ringOffsets(radius).map(([dx, dy]) => {
    const carried = sum([z, ...(dx ? [riseAlong.x(dx)] : []), ...(dy ? [riseAlong.y(dy)] : [])]);
    const unlike = level.guide?.colours.map((colour) => f`square(${shift(colour, dx, dy)} - ${colour})`);
    return {
      offset: f`(${shift(z, dx, dy)} - ${carried}) * (1 / ${gap})`,
      weight: unlike
        ? f`${shift(say, dx, dy)} / square(1 + ${sum(unlike)} * ${sharpness})`
        : shift(say, dx, dy),
    };
  });
  const votes = [...neighbours, { offset: f`0`, weight: f`${s.ringOwn} * ${say}` }];
  const meanBy = (weights: Formula[]) =>
    f`${sum(neighbours.map(({ offset }, i) => f`${weights[i]} * ${offset}`))} / (${sum(weights)} + 1e-30)`;
  const mean = meanBy(votes.map(({ weight }) => weight));
  const mode = meanBy(
    votes.map(({ weight, offset }) => f`${weight} / square(1 + square(${offset} - ${mean}))`),
  );
  const bends = AXES.map((axis) => f`abs(${ahead(z, axis, -radius)} + ${ahead(z, axis, radius)} - 2 * ${z})`);
  const beyond = f`${greatest(bends)} - ${s.ringBend} * ${step}`;
  const share = f`min(1, ${beyond} / (${s.ringBend} * ${step}))`;
  work.set(z, f`${beyond} > 0 ? ${z} + ${share} * ${mode} * ${gap} : ${z}`);
}

const WINDOW = [-2, -1, 0, 1, 2];
/** An outline is smoothed over this many pixels, and its ramp then made this many times as steep. */
const OUTLINE = { blur: 0.95, steepness: 3 };

/** Undoes the ramp that a blurred reading leaves at an edge, and smooths the edge's outline. A plane stays. */
export function steepenEdges(work: Workspace, z: Plane, { settings: s }: Round, units: Units): void {
  work.scope(() => {
    const column = WINDOW.map((dy) => shift(z, 0, dy));
    const [lows, highs] = work.planes([least(column), greatest(column)]);
    const low = least(WINDOW.map((dx) => shift(lows, dx, 0)));
    const high = greatest(WINDOW.map((dx) => shift(highs, dx, 0)));
    const middle = f`0.5 * (${low} + ${high})`;
    const steep = f`clamp(${middle} + ${OUTLINE.steepness} * (${blur(work, z, OUTLINE.blur)} - ${middle}), ${low}, ${high})`;
    const isEdge = exceeds(f`square((${high} - ${low}) / ${units.step(middle)})`, s.steepenStep);
    work.set(z, f`mix(${z}, ${steep}, ${Math.min(1, s.steepen)} * ${isEdge})`);
  });
}

/** Moves each pixel that hangs between its two neighbours, more than `gap` from both, to the nearer surface. */
export function landFlyingPixels(work: Workspace, z: Plane, slopes: PerAxis, gap: Operand): void {
  const rise = atPixels(slopes);
  // Rounding must not decide a tie, or engines and mirror images would differ.
  const tie = f`0.01 * ${gap}`;
  const [x, y] = AXES.map((axis) => {
    const offsets = [-2, -1, 1, 2].map((by) => f`${ahead(z, axis, by)} - ${z} - ${by} * ${rise[axis]}`);
    const [, before, after] = offsets;
    const [low, high] = [least(offsets), greatest(offsets)];
    return {
      clearance: f`min(max(${before}, ${after}), -min(${before}, ${after}))`,
      move: f`${high} + ${low} < -${tie} ? ${high} : ${low}`,
    };
  });
  const move = f`${x.clearance} > ${y.clearance} - ${tie} ? ${x.move} : ${y.move}`;
  const landed = f`${z} + (max(${x.clearance}, ${y.clearance}) > ${gap} ? ${move} : 0)`;
  // Nearly every pixel is level with a neighbour along each axis, and the engines skip the rest for it.
  const apart = greatest(
    AXES.map((axis) => least([-1, 1].map((by) => f`abs(${ahead(z, axis, by)} - ${z})`))),
  );
  work.set(z, f`${apart} > 0.5 * ${gap} ? ${landed} : ${z}`);
}
