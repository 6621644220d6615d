import { LIVE_RESULT } from "../../protocol/state";
import { type Field, channelOf, lengthOf, mapped } from "../pixels/field";
import type { Plane } from "../pixels/plane";
import { convertedPair, outcomeOf, showsResultAndSource } from "../state/pairs";
import type { State, Version } from "../state/state";
import { derive } from "../state/store";
import { currentOf, referenceOf } from "../state/versions";

/** A version as it is on screen: in the size and unit of what it is compared with. */
export interface Shown {
  readonly version: Version;
  /** The version whose size, kind and unit the values are in. */
  readonly measure: Version;
  readonly bands: readonly Field[];
  /** The one number for a pixel that colours, statistics and profiles use. */
  readonly scalar: Field;
  /** The bands are seen together, as colours or as flow, and not one through a colour map. */
  readonly composite: boolean;
}

export function bandsOf(plane: Plane): Field[] {
  return Array.from({ length: plane.channels }, (_, channel) => channelOf(plane, channel));
}

function shownAs(version: Version, measure: Version, bands: readonly Field[], channel: number | null): Shown {
  const chosen = bands.length > 1 && channel !== null ? bands.at(channel) : undefined;
  const composite = !chosen && ["flow", "picture", "labels"].includes(version.content);
  const scalar = chosen ?? (version.content === "flow" ? lengthOf(bands) : bands[0]);
  return { version, measure, bands, scalar, composite };
}

/** What a version's values are brought to: a copy in another's terms, or a mere factor. */
type Conversion = readonly [version?: Version, standard?: Version, by?: Plane | number];

function conversionOf(state: State): Conversion {
  const [current, reference] = [currentOf(state), referenceOf(state)];
  if (current && reference && showsResultAndSource(state)) {
    const [result, source] = current.key === LIVE_RESULT ? [current, reference] : [reference, current];
    const grown = state.live?.job.inPixels || source.content === "flow";
    return grown && result.width !== source.width ? [source, result, result.width / source.width] : [];
  }
  const pair = convertedPair(state);
  return pair ? [...pair, outcomeOf(state, pair)?.aligned] : [];
}

/** The current version, then the reference if there is one. */
export const shownOf = derive(
  (state: State) => [currentOf(state), referenceOf(state), conversionOf(state), state.view.channel],
  (current, reference, [converted, standard, by], channel): readonly Shown[] =>
    (current ? [current, ...(reference ? [reference] : [])] : []).map((version) => {
      const own = bandsOf(version.plane);
      if (version !== converted || !standard || !by) return shownAs(version, version, own, channel);
      const bands =
        typeof by === "number"
          ? own.map((band) => mapped(`×${by}`, band, (value) => value * by))
          : bandsOf(by);
      return shownAs(version, standard, bands, channel);
    }),
);

export function unitOf({ measure }: Shown): string {
  return measure.unit ?? (measure.content === "flow" ? "px" : "");
}
