import type * as vscode from "vscode";
import { findInterpretation } from "../../core/datasets/companions";
import { sourceStemOf } from "../../core/datasets/names";
import type { Content } from "../../core/tasks/declaration";
import type { Reading } from "../../protocol/state";
import { coreFiles } from "../files/core-files";
import { nameOf, workingFileOf } from "../files/uris";
import { isMap } from "../solving/work";
import type { Choices } from "./choices";

/** How each file of a document is read. */
export class FileReadings {
  private readonly ofDataSet = new Map<string, Reading>();

  constructor(readonly choices: Choices) {}

  /** Looks up what the file's data set says. A faulty edgewise.json is reported with the companions. */
  async learn(uri: vscode.Uri): Promise<void> {
    const file = workingFileOf(uri);
    this.ofDataSet.set(
      uri.toString(),
      await findInterpretation(coreFiles(file), file.path).catch(() => ({})),
    );
  }

  /** The user's choices over the data set's. Those for a folder or a data set are for maps only. */
  of(uri: vscode.Uri, content?: Content): Reading {
    const own = this.choices.ofFile(uri);
    const general = isMap(content) && {
      ...this.ofDataSet.get(uri.toString()),
      ...(!own && this.choices.ofFolder(uri)),
    };
    // A result is written the right way up, as one plane.
    const isResult = sourceStemOf(nameOf(uri)) !== undefined;
    const asWritten = isResult && { flip: undefined, swapBytes: undefined, channel: undefined };
    return { ...general, ...asWritten, ...own };
  }
}
