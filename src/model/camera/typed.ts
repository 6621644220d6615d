// Intrinsics that take the place of a camera's own.
import * as v from "valibot";
import { sameShape } from "../depth/placement";
import type { Size } from "../raster";
import { guessCamera, scaleCamera, type SizedCamera } from "./camera";

export const INTRINSICS = ["fx", "fy", "cx", "cy"] as const;
const TYPED_NAMES = [...INTRINSICS, "baseline", "doffs"] as const;
export type TypedName = (typeof TYPED_NAMES)[number];

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));

/** Numbers that the user typed, in the pixels of an image of this size. */
export const typedIntrinsicsSchema = v.object({
  width: positive,
  height: positive,
  fx: v.optional(positive),
  fy: v.optional(positive),
  cx: v.optional(finite),
  cy: v.optional(finite),
  /** In millimetres. */
  baseline: v.optional(positive),
  doffs: v.optional(finite),
});
export type TypedIntrinsics = v.InferOutput<typeof typedIntrinsicsSchema>;

/** The names of the numbers that were typed. They mean nothing for an image of another shape. */
export function typedNames(typed: TypedIntrinsics | undefined, size: Size): TypedName[] {
  return typed && sameShape(typed, size) ? TYPED_NAMES.filter((name) => typed[name] !== undefined) : [];
}

/** The camera keeps its lens, and stays a guess for as much of it as was guessed. */
export function withIntrinsics(camera: SizedCamera, typed?: TypedIntrinsics): SizedCamera {
  const given = typedNames(typed, camera);
  if (!typed || given.length === 0) return camera;
  const isWhole =
    INTRINSICS.every((name) => given.includes(name)) &&
    (camera.baseline === undefined || given.includes("baseline"));
  const guess = camera.guess && !isWhole ? `${camera.guess}, for what was not typed` : undefined;
  const numbers = Object.fromEntries(given.map((name) => [name, typed[name]]));
  return scaleCamera({ ...scaleCamera(camera, typed), ...numbers, guess }, camera);
}

/** Where no camera was `found`, typed numbers make one. */
export function typedCamera(
  found: SizedCamera | undefined,
  size: Size,
  typed?: TypedIntrinsics,
  fieldOfView?: number,
): SizedCamera | undefined {
  return typedNames(typed, size).length > 0
    ? withIntrinsics(found ?? guessCamera(size, fieldOfView), typed)
    : found;
}
