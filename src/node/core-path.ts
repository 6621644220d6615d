import { resolve, sep } from "node:path";

/** The absolute form with "/" that the core works with. Node accepts it on every system. */
export function corePath(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}
