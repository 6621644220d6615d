import { quantile, robustRange } from "../colour/distribution";
import type { Painting } from "../paint/painting";
import type { Field } from "../pixels/field";
import { guidePaintingsOf } from "../scene/coats";
import { steadyOnes } from "../scene/legend";
import { distributionIn } from "../scene/ranges";
import { shownOf } from "../scene/shown";
import { showsReference } from "../scene/modes";
import { versionPicturesOf } from "../scene/scene";
import type { State } from "../state/state";
import { derive } from "../state/store";
import { currentOf } from "../state/versions";
import { type Camera, type CameraSettings, cameraFor } from "./camera";

/** All that the points of the shown version are made from. */
export interface CloudSource {
  readonly values: Field;
  readonly painting: Painting;
  readonly camera: Camera;
  /** The depth that the eye turns about. */
  readonly pivot: number;
}

export function hasPoints(state: State): boolean {
  return currentOf(state)?.content === "depth";
}

/** An elevation model comes as a GeoTIFF; everything else is taken to come from a camera. */
export function projectionOf(state: State): CameraSettings["projection"] {
  const file = state.loads[state.page.layers[0]?.key]?.version;
  return state.view.projection ?? (file?.info?.format.includes("GeoTIFF") ? "height" : "camera");
}

const cameraOf = derive(
  (state: State) => [
    steadyOnes(shownOf(state)).at(-1),
    state.page.calibration,
    projectionOf(state),
    state.view.fieldOfView,
  ],
  (anchor, calibration, projection, fieldOfView) => {
    if (!anchor) return undefined;
    const values = distributionIn(anchor.scalar);
    const range = robustRange(values);
    const camera = cameraFor(anchor.measure, range, { calibration, projection, fieldOfView });
    return { camera, pivot: camera.depthOf(quantile(values, 0.5)) || camera.depthOf(range.high) || 1 };
  },
);

export const cloudSourceOf = derive(
  (state: State) => [
    versionPicturesOf(state).at(showsReference(state) ? 1 : 0),
    state.view.pointColours === "guide" ? guidePaintingsOf(state)?.guide : undefined,
    cameraOf(state),
  ],
  (picture, guide, seen): CloudSource | undefined => {
    if (picture?.surface.version.content !== "depth" || !seen) return undefined;
    return { values: picture.surface.scalar, painting: guide ?? picture.painting, ...seen };
  },
);
