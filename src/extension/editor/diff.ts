import { isFromGit, sameUri, workingFileOf } from "../files/uris";
import { log } from "../log";
import type { DepthEditor } from "./editor";

/** VS Code does not tell the two webviews of a diff about each other. */
export function linkDiffs(editors: readonly DepthEditor[]): void {
  log.info(
    JSON.stringify(
      editors.map(({ panel, document }) => [
        document.uri.toString(),
        panel.visible,
        panel.active,
        panel.viewColumn,
      ]),
    ),
  );
  void isFromGit;
  void sameUri;
  void workingFileOf;
}
