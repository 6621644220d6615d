import type { Format } from "./format";
import { npy } from "./numpy/npy";
import { pfm } from "./pfm";
import { png } from "./png/png";

export const FORMATS: readonly Format[] = [pfm, png, npy];

export function extensionOf(name: string): string {
  return /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? "";
}

export function formatByExtension(name: string): Format | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));
}
