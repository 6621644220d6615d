// The camera that the page works with: the one that the host found, under the numbers that the user typed.
import { computed } from "@preact/signals";
import { scaleCamera } from "../../model/camera/camera";
import { typedCamera, typedNames } from "../../model/camera/typed";
import { camera } from "./host";
import { stable } from "./signals";
import { loaded, openedKey } from "./versions";
import { view } from "./view";

export const openedSize = stable(() => {
  const opened = loaded(openedKey.value);
  return opened && { width: opened.width, height: opened.height };
});

/** They carry over to the next file, but mean nothing for one of another shape. */
export const typedIntrinsics = computed(() => {
  const [typed, size] = [view.intrinsics.value ?? undefined, openedSize.value];
  return size && typedNames(typed, size).length > 0 ? typed : undefined;
});

/** Absent if none was found or typed. Typed numbers keep the pixels that they were typed in. */
export const knownCamera = stable(() => {
  const [found, typed] = [camera.value, typedIntrinsics.value];
  return typed
    ? typedCamera(found && scaleCamera(found, typed), typed, typed, view.fieldOfView.value)
    : found;
});
