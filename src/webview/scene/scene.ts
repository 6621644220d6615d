import { largestOf } from "../pixels/grid";
import type { Plane } from "../pixels/plane";
import { outcomeOf, scoredPairs } from "../state/pairs";
import type { State } from "../state/state";
import { derive } from "../state/store";
import { truthOf } from "../state/versions";
import { type Legend, valueLegend } from "./legend";
import { modeOf, sameShape, showsReference } from "./modes";
import { type Picture, differencePicture, versionPicture } from "./pictures";
import { shownOf } from "./shown";

/** What the stage draws. Of two pictures, the reference is the first. */
export interface Scene {
  readonly layout: "single" | "wipe" | "side";
  readonly pictures: readonly Picture[];
}

const valueLegendOf = derive(
  (state: State) => [
    shownOf(state),
    state.view.colourMap,
    state.view.scale,
    state.view.ranges,
    state.page.diff,
  ],
  (shown, colourMap, scale, ranges, diff) => valueLegend(shown, { colourMap, scale, ranges }, diff),
);

/** A picture of the current version, then one of the reference. */
export const versionPicturesOf = derive(
  (state: State) => [shownOf(state), valueLegendOf(state)],
  (shown, legend): readonly Picture[] => {
    const versions = shown.map(({ version }) => version);
    const shared = versions.length === 2 && sameShape(versions[0], versions[1]) && largestOf(versions);
    return shown.map((one) => versionPicture(one, shown, shared || largestOf([one.version]), legend));
  },
);

function againstTruth(state: State): Plane[] {
  const truth = truthOf(state);
  if (!truth || state.selection.mode !== "change") return [];
  return [
    truth.plane,
    ...scoredPairs(state).map(
      (pair) => outcomeOf(state, pair)?.filled ?? outcomeOf(state, pair)?.aligned ?? pair[0].plane,
    ),
  ];
}

export const sceneOf = derive(
  (state: State) => [
    versionPicturesOf(state),
    modeOf(state),
    showsReference(state),
    state.view.in3d,
    state.selection.threshold,
    state.view.ranges,
    againstTruth(state),
    truthOf(state)?.unit ?? "",
  ],
  (pictures, mode, referenceOnly, in3d, threshold, ranges, againstTruth, truthUnit): Scene => {
    const [current, reference] = pictures;
    if (!mode) return { layout: "single", pictures };
    if (mode === "side" && !in3d) return { layout: mode, pictures: [reference, current] };
    if (referenceOnly) return { layout: "single", pictures: [reference] };
    if (in3d || mode === "flip" || mode === "side") return { layout: "single", pictures: [current] };
    if (mode === "wipe") return { layout: mode, pictures: [reference, current] };
    const how = { mode, threshold, ranges, againstTruth, truthUnit };
    const shown = pictures.map(({ surface }) => surface);
    return { layout: "single", pictures: [differencePicture(shown, current.frame, how)] };
  },
);

/** The picture that tools act on. */
export function mainPicture(state: State): Picture | undefined {
  return sceneOf(state).pictures.at(-1);
}

export function legendOf(state: State): Legend | undefined {
  return mainPicture(state)?.legend;
}
