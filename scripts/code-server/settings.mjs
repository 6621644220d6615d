import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** The user settings that a new code-server starts with. */
export const FIRST_SETTINGS = {
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "git.openRepositoryInParentFolders": "never",
  // As on the desktop; the browser's default would save every edit.
  "files.autoSave": "off",
};

/** With this, a first start of VS Code waits for the extension, where it would show a map as binary. */
export const WAIT_FOR_EDITOR = { "workbench.editorAssociations": { "*.pfm": "edgewise.depth" } };

/** Writes a settings file, unless the user may have changed it already. */
export function offerSettings(file, settings) {
  if (existsSync(file)) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(settings, null, 2));
}
