// The panel's section for the 3D view.
import type { VNode } from "preact";
import { type TypedName, typedNames } from "../../model/camera/typed";
import { axisOf } from "../../model/colour/scale";
import { formatNumber } from "../../model/numbers";
import { nameOf } from "../../model/paths";
import { describeSize } from "../../model/raster";
import { LIVE_RESULT } from "../../protocol/state";
import type { MapPoints } from "../cloud/client";
import { isGathering, savedResult, wantedFrameCount } from "../cloud/frames";
import {
  cameraInForce,
  cloudInput,
  distance,
  picks,
  pointPicture,
  type Picked,
  mapOfPick,
  canPlaceFrames,
  company,
  projectionName,
} from "../cloud/state";
import { shown } from "../display/shown";
import { pixelAt } from "../pixels/field";
import { typedIntrinsics } from "../state/camera";
import { actionError, camera, frameIndex, page, sequence } from "../state/host";
import { keyOfRole } from "../state/versions";
import { REACHES, type View, view } from "../state/view";
import { DropdownRow, Note, Row, Slider } from "../ui/controls";
import { Button, type Choice, NumberField, bound } from "../ui/toolkit";

const PROJECTIONS = [
  ["camera", "Camera"],
  ["height", "Height field"],
] as const;
const POINT_COLOURS = [
  ["guide", "Guide image"],
  ["values", "Colour map"],
  ["frames", "One for each frame"],
] as const;

/** The last two turn a disparity into metres. */
const CAMERA_ROWS: readonly (readonly [caption: string, ...TypedName[]])[] = [
  ["fx, fy", "fx", "fy"],
  ["cx, cy", "cx", "cy"],
  ["Baseline (mm)", "baseline"],
  ["doffs (px)", "doffs"],
];

function type(name: TypedName, value?: number): void {
  if (["fx", "fy", "baseline"].includes(name) && value !== undefined && value <= 0)
    return void (actionError.value = `A ${name === "baseline" ? name : "focal length"} must be above 0.`);
  const { width, height } = cameraInForce.value;
  view.intrinsics.value = { width, height, ...typedIntrinsics.value, [name]: value };
}

function CameraControls(): VNode {
  const [inForce, { fieldOfView }] = [cameraInForce.value, view];
  const typed = typedNames(typedIntrinsics.value, inForce);
  const rows = CAMERA_ROWS.slice(0, shown.value.some(({ version }) => version.kind === "disparity") ? 4 : 2);
  const { source, guess } = inForce;
  const origins = [
    source && `The camera comes from ${nameOf(source)}.`,
    typed.length > 0 && `You typed ${typed.join(", ")}.`,
    `The numbers are for ${describeSize(inForce)} pixels.`,
  ];
  return (
    <div class="content" data-testid="camera">
      {guess && <Note level="warning" text={`The camera is a guess: ${guess}.`} />}
      <p class="quiet">{origins.filter(Boolean).join(" ")}</p>
      {!camera.value && !(typed.includes("fx") && typed.includes("fy")) && (
        <Row caption="Field of view">
          <Slider
            label="Field of view"
            axis={axisOf("linear", { low: 20, high: 120 })}
            text={`${fieldOfView.value} degrees`}
            value={fieldOfView.value}
            onChange={(degrees) => (fieldOfView.value = Math.round(degrees))}
          />
          <span class="amount">{fieldOfView.value}°</span>
        </Row>
      )}
      {rows.map(([caption, ...names]) => (
        <Row caption={caption}>
          {names.map((name) => (
            <NumberField
              label={name}
              text={inForce[name] === undefined ? "" : formatNumber(inForce[name], 7)}
              onChange={(value) => type(name, value)}
            />
          ))}
        </Row>
      ))}
      {typed.length > 0 && (
        <div class="actions">
          <Button label="Reset the Camera" onPress={() => (view.intrinsics.value = null)} />
        </div>
      )}
    </div>
  );
}

/** For wherever the guide is laid over a map that it does not line up with. */
export function GuideApart(): VNode {
  const text =
    "The guide has another camera, so it does not line up. Refine Depth and Register to Guide move the map into it.";
  return <Note level="warning" text={text} />;
}

const FRAME_CHOICES: readonly Choice<View["framesAround"]>[] = [
  ...REACHES.map((reach) => [reach, reach > 0 ? `${reach} on each side` : "This one"] as const),
  [null, "Whole sequence"],
];

function describeFrames(): string {
  if (!canPlaceFrames.value)
    return "Poses are in metres, so more frames need the camera's projection of a metric map that is not aligned.";
  if (isGathering.value) return `Reading ${wantedFrameCount.value} frames…`;
  const count = `${1 + (company.value?.others.length ?? 0)} of the ${sequence.value?.count} frames.`;
  if (pointPicture.value?.surface.version.key !== LIVE_RESULT) return count;
  return savedResult.value
    ? `${count} The others are saved results, like ${savedResult.value.label}.`
    : `${count} The others have no result yet. Refine Scenes makes them.`;
}

function FrameControls(): VNode {
  const [first, ...more] = company.value?.problems ?? [];
  return (
    <>
      <DropdownRow label="Frames" choices={FRAME_CHOICES} {...bound(view.framesAround)} />
      {view.framesAround.value !== 0 && (
        <p role="status" class="quiet" data-testid="frames">
          {describeFrames()}
        </p>
      )}
      {first && (
        <Note level="warning" text={more.length > 0 ? `${first} ${more.length} more are left out.` : first} />
      )}
    </>
  );
}

function describePick(maps: readonly MapPoints[], pick: Picked): string {
  const { x, y } = pixelAt((mapOfPick(maps, pick) ?? maps[0]).values, pick);
  return `(${x}, ${y})${maps.length > 1 ? ` of frame ${1 + (pick.frame ?? frameIndex.value)}` : ""}`;
}

export function CloudControls(): VNode {
  const [input, fromCamera] = [cloudInput.value, projectionName.value === "camera"];
  const pixels = input ? picks.value.map((pick) => describePick(input.maps, pick)) : [];
  const colours = POINT_COLOURS.filter(
    ([name]) => name === "values" || (name === "guide" ? keyOfRole("guide") : sequence.value),
  );
  const isApart = page.value.guideIsApart || company.value?.others.some((map) => map.guideIsApart);
  return (
    <>
      <DropdownRow
        label="Projection"
        choices={PROJECTIONS}
        value={projectionName.value}
        onChange={(name) => (view.projection.value = name)}
      />
      {colours.length > 1 && (
        <DropdownRow
          caption="Colours"
          label="Point colours"
          choices={colours}
          {...bound(view.pointColours)}
        />
      )}
      {view.pointColours.value === "guide" && isApart && <GuideApart />}
      {input && sequence.value && <FrameControls />}
      <p role="status" class={distance.value ? undefined : "quiet"} data-testid="distance">
        {distance.value ? `Distance: ${distance.value}` : "Click two points for their distance."}
      </p>
      {pixels.length > 0 && (
        <p class="quiet" data-testid="picks">
          From pixel {pixels.join(" to ")}
        </p>
      )}
      {input && fromCamera && <CameraControls />}
      {fromCamera && input?.notices.map((text) => <Note text={text} />)}
      {input && (!fromCamera || input.maps[0].projection.lift > 0) && (
        <p class="quiet">The view adjusts the depths to show the shape. Distances and the PLY file do not.</p>
      )}
    </>
  );
}
