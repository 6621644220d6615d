/** The user settings that a new code-server starts with. */
export const FIRST_SETTINGS = {
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "git.openRepositoryInParentFolders": "never",
  // As on the desktop; the browser's default would save every edit.
  "files.autoSave": "off",
};
