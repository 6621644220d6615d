import type { Settings } from "../../solver/tuning";
import best from "./best.json";
import fast from "./fast.json";

/** The measures are the factor over 4, and the noise in per cent of the range. */
export const BEST = best;
export const FAST = { ...best, ...fast };

export type UpsampleSettings = Settings<typeof BEST>;
