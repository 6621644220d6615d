import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export const manifest = JSON.parse(readFileSync("package.json", "utf8"));
export const VSIX = resolve(`${manifest.name}-${manifest.version}.vsix`);
