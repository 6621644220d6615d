// Every number that the depth solver can be tuned by. settings.json has each model's values, from `npm run fit`.
import TABLES from "./settings.json";

/**
 * - lengths: multiples of the source's own length, which is a cell, the spacing of the samples, or about a pixel
 * - pixels: of the grid that a round runs on
 * - colour: a difference of colours that run from 0 to 1
 * - steps: multiples of the smallest difference in depth that matters, about 1 % or the noise
 * - weight: against 1 for a good reading, or for a neighbour of the same colour
 */
export type Unit = "lengths" | "pixels" | "colour" | "steps" | "weight" | "ratio";

export interface Declaration {
  readonly unit: Unit;
  /** In force where a model does not name the setting. */
  readonly usual: number;
  readonly reason: string;
  /** It rises with the user's trust in the input. */
  readonly favoursInput?: boolean;
}

const setting = (unit: Unit, usual: number, reason: string, favoursInput?: boolean): Declaration => ({
  unit,
  usual,
  reason,
  favoursInput,
});

const DECLARATIONS = {
  pace: setting("ratio", 1, "Below 1, settings reach their last value early; above 1, late."),
  noiseStep: setting("ratio", 2, "A step is at least this many times the noise."),
  inertia: setting("weight", 1e-6, "The last estimate counts too, and decides where no reading reaches."),

  reach: setting("lengths", 4, "The edge-aware mean reaches this far over a blank surface."),
  alongRows: setting(
    "ratio",
    1,
    "Reaches along rows are this share of those along columns, as a scan's samples are closer.",
  ),
  colour: setting("colour", 0.1, "This change of colour stops the mean at a depth edge."),
  texture: setting(
    "ratio",
    0.4,
    "Colour counts this much away from depth edges, so that texture is not copied.",
  ),
  edge: setting("steps", 3, "The surface must bend this much for a depth edge to be near."),
  jump: setting("steps", 3, "This jump from the local plane stops the mean."),
  grain: setting(
    "pixels",
    0.65,
    "The guide is blurred this much, which takes out its noise and JPEG's blocks.",
  ),
  coarseGrain: setting(
    "pixels",
    0.6,
    "On coarse grids the guide is blurred this much, so that means cross fine texture.",
  ),
  shadows: setting(
    "ratio",
    0,
    "This share of the guide is its square root, in which shadows keep their contrast.",
  ),

  slopeReach: setting("lengths", 40, "Slopes are averaged this far."),
  slopeColour: setting("colour", 0.2, "This change of colour stops that average."),
  slopeBend: setting("steps", 0.5, "Where the surface bends more than this, its slope is not believed."),
  slopeRise: setting(
    "steps",
    4,
    "Nor is it believed where it rises more than this, as the middle of a ramp does.",
  ),

  ringRadius: setting("pixels", 2, "The neighbours that choose a pixel's side lie this far off."),
  ringBend: setting(
    "steps",
    1,
    "Where the surface bends less than this across the ring, it has only one side.",
  ),
  ringColour: setting("colour", 0.06, "A neighbour that differs by this much counts a quarter."),
  ringOwn: setting("weight", 0.5, "A pixel's own value counts this much among them.", true),
  ringGap: setting("steps", 2, "Neighbours further apart than this lie on different surfaces."),
  support: setting("ratio", 0, "A neighbour counts by this power of the weight of the readings behind it."),
  nearOdds: setting("ratio", 1, "In doubt, a much nearer neighbour counts this many times as much."),

  tolerance: setting("steps", 1000, "A reading this far from the estimate is an outlier."),
  skew: setting(
    "ratio",
    1,
    "Below 1, a reading that is too far is doubted sooner than one that is too near.",
  ),
  hole: setting("weight", 1e-8, "A hole keeps this firmly to the background beside it."),
  doubtReach: setting("lengths", 0, "Each reading is first compared with those this near."),
  doubtColour: setting("colour", 1, "That comparison stops at this change of colour."),
  doubtNear: setting(
    "steps",
    1000,
    "A reading this much nearer than they are is doubted: matchers fatten.",
    true,
  ),
  doubtFar: setting("steps", 1000, "A reading this much farther is doubted: a lidar sees past edges.", true),
  besideHole: setting(
    "ratio",
    0,
    "A reading's confidence falls at this rate with the share of holes around it.",
  ),

  gain: setting("ratio", 1, "This share of a cell's residual is put back in each step.", true),
  detail: setting("steps", 0.2, "A residual well above this is detail, and is put back twice as fast."),
  edgeShare: setting("ratio", 0, "Pixels at an edge take this many times more of their cell's residual."),
  edgeSlope: setting("steps", 20, "A rise of this much in one length makes a pixel such an edge."),
  steepen: setting("ratio", 0, "This share of a ramp between two surfaces is taken out before each round."),
  steepenStep: setting("steps", 7, "Smaller steps than this are not steepened."),
  blur: setting("ratio", 0.33, "The σ of a sensor's blur is this share of the extra width of its edges."),

  frameTolerance: setting(
    "steps",
    6,
    "A neighbouring frame's reading this far from the frame's own counts a quarter.",
  ),
  frameHole: setting("weight", 0.5, "In a hole, a neighbouring frame's reading counts this much."),
  stillTolerance: setting("steps", 0.3, "With no poses, a part that changed this much on average has moved."),
  moverReach: setting(
    "lengths",
    16,
    "A reading that other frames see through is compared with those this near.",
  ),
  moverColour: setting("colour", 0.15, "This change of colour parts them."),
  moverShare: setting(
    "ratio",
    0.2,
    "If this share of them lie at its depth, it is a thing that moves, and stays.",
  ),

  drift: setting("ratio", 0.06, "A prior's scale is usually off by this share."),
  driftReach: setting("ratio", 0.3, "That error is alike over this share of the picture's longer side."),
  priorBend: setting(
    "ratio",
    0.15,
    "Over a prior's range, its relation to the readings bends by about this share.",
  ),
  priorNoise: setting("ratio", 0.01, "A reading differs from a well scaled prior by at least this share."),
  priorWeight: setting("weight", 0.5, "The prior counts this much against the readings on the same surface."),
  anchorReach: setting(
    "ratio",
    0.5,
    "What a reading differs by is spread this many spacings along its surface.",
  ),
  anchorJump: setting("steps", 10, "This jump in the prior stops that."),
  anchorTolerance: setting("steps", 6, "A reading this far from the scaled prior is an outlier."),

  matchReach: setting("pixels", 3.5, "Matching costs are averaged this far."),
  matchColour: setting("colour", 0.1, "This change of colour stops that average."),
  matchSharpness: setting("ratio", 28, "A cost that is higher by 1 is e to this power less likely."),
  matchPrior: setting("weight", 0.025, "The input's own disparity gets this much off its cost.", true),
  matchTolerance: setting("pixels", 1.6, "A match this near the input's disparity confirms it."),
  matchAlone: setting("weight", 0.35, "A match that the input does not confirm counts this much."),
  matchDoubt: setting("weight", 0.125, "A match less sure than this is a hole."),
  polishReach: setting("pixels", 9, "The last photometric step is shared this far along a surface."),
} satisfies Record<string, Declaration>;

export type SettingName = keyof typeof DECLARATIONS;
export type Settings = Readonly<Record<SettingName, number>>;

/** What a setting may depend on. Each is 1 in the ordinary case. */
export interface Measures {
  /** The noise, over half a per cent. */
  readonly noise: number;
  /** The source's own length, over its ordinary one. */
  readonly length: number;
  /** 2 with no guide to rely on. */
  readonly blind: number;
  /** Up to 2 for picked pixels, which say nothing of where an edge lies between them. */
  readonly picked: number;
  /** How many frames the readings come from. */
  readonly frames: number;
}

/**
 * One number, or those of the first and the last round. A key such as `reach^noise` holds the power of that measure
 * by which `reach` is multiplied.
 */
export type Table = Readonly<Record<string, readonly number[]>>;
export type Model = keyof typeof TABLES;
export const FITTED: Readonly<Record<Model, Table>> = TABLES;

/** The user's controls, as multiples. */
export interface Strengths {
  readonly reach: number;
  readonly colour: number;
  readonly trust: number;
}

const NEUTRAL: Strengths = { reach: 1, colour: 1, trust: 1 };

/** The settings at a point of the solve, from 0 in the first round to 1 in the last. */
export type Schedule = (progress: number) => Settings;

const NAMES = Object.keys(DECLARATIONS) as SettingName[];

export function scheduleOf(table: Table, measures: Measures, strengths = NEUTRAL): Schedule {
  const byUnit: Partial<Record<Unit, number>> = { lengths: strengths.reach, colour: strengths.colour };
  const powers = Object.keys(table).filter((key) => key.includes("^"));
  const [firsts, lasts] = [0, -1].map((end) => {
    const values = NAMES.map((name) => {
      const { unit, usual, favoursInput } = DECLARATIONS[name];
      return (table[name]?.at(end) ?? usual) * (byUnit[unit] ?? 1) * (favoursInput ? strengths.trust : 1);
    });
    for (const key of powers) {
      const [name, measure] = key.split("^") as [SettingName, keyof Measures];
      values[NAMES.indexOf(name)] *= measures[measure] ** table[key].at(end)!;
    }
    return values;
  });
  const pace = firsts[NAMES.indexOf("pace")];
  return (progress) => {
    const share = progress ** pace;
    const settings = {} as Record<SettingName, number>;
    for (let i = 0; i < NAMES.length; i++)
      settings[NAMES[i]] = firsts[i] && firsts[i] * (lasts[i] / firsts[i]) ** share;
    return settings;
  };
}
