import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe } from "vitest";
import { dataFolder } from "./data-folder";

export const hasData = existsSync(join(dataFolder, "stereo"));

if (!hasData) {
  const cause = `The public data is not in ${dataFolder}. Point EDGEWISE_DATA at it.`;
  if (process.env.CI) throw new Error(cause);
  console.warn(`${cause} Tests that need it are skipped.`);
}

export const describeWithData = describe.skipIf(!hasData);
export const dataPath = (...parts: string[]) => resolve(dataFolder, ...parts);
