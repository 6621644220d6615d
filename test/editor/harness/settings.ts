import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FIRST_SETTINGS } from "../../../scripts/code-server/settings.mjs";
import type { ServerAddress } from "./server";

export type Settings = Record<string, unknown>;

/** Each theme's name in VS Code, and the class it puts on the workbench. */
export const THEMES = {
  dark: { name: "Dark Modern", className: "vs-dark" },
  light: { name: "Light Modern", className: "vs" },
  "high-contrast": { name: "Default High Contrast", className: "hc-black" },
  "high-contrast-light": { name: "Default High Contrast Light", className: "hc-light" },
};
export type Theme = keyof typeof THEMES;

const QUIET = {
  ...FIRST_SETTINGS,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.commandPalette.history": 0,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.startupPrompt": "never",
};

/** User settings belong to the server, so the editors of one server take turns. */
export function writeUserSettings(server: ServerAddress, theme: Theme, settings: Settings) {
  const folder = join(server.home, "data/User");
  mkdirSync(folder, { recursive: true });
  const all = { ...QUIET, "workbench.colorTheme": THEMES[theme].name, ...settings };
  writeFileSync(join(folder, "settings.json"), JSON.stringify(all, null, 2));
}
