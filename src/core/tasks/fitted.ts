import { type Settings, settingsAt, type Tuning } from "../solver/tuning";
import type { Plan } from "./task";

/** A job that has been measured, and can be planned with any settings. `npm run fit` varies them. */
export interface Measured<Of extends Tuning = Tuning> {
  readonly tuning: Of;
  readonly measures: readonly number[];
  planWith(settings: Settings<Of>): Plan;
}

export function fittedPlan<Of extends Tuning>(measured: Measured<Of>): Plan {
  return measured.planWith(settingsAt(measured.tuning, measured.measures));
}
