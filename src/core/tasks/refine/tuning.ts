import type { Settings } from "../../solver/tuning";
import alone from "./alone.json";
import matched from "./matched.json";

/** Lengths are in pixels of a picture about 580 on a side, and depths in shares of the map's range. */
export const ALONE = { ...matched, ...alone };
export const MATCHED = matched;

export type RefineSettings = Settings<typeof MATCHED>;
