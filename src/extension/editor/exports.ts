// Writes what a page exports.
import type * as vscode from "vscode";
import { messageOf } from "../../model/errors";
import { stemOf } from "../../model/paths";
import { checkCloudName } from "../../pipeline/geometry/clouds";
import { checkOutput } from "../../pipeline/guard";
import type { HostCalls } from "../../protocol/calls";
import type { CallHooks, ParamsOf } from "../../protocol/peer";
import type { Encoded } from "../codec/calls";
import { type CodecThread, withCodec } from "../codec/client";
import { announceWritten, askDestination } from "../files/dialogs";
import { storage, writeChosen } from "../files/storage";
import { nameOf, siblingOf, workingFileOf } from "../files/uris";
import { warn } from "../log";
import { withProgress } from "../progress";
import { followsGuide } from "./camera";
import type { DepthDocument } from "./document";
import type { Frames } from "./frames";

/** Most files are made in less than this, and then need no notification. */
const QUIET_MS = 500;

function askFor(frames: Frames, format: string, ending: string): Promise<vscode.Uri> {
  const file = workingFileOf(frames.shownFile);
  return askDestination(`Export ${format}`, siblingOf(file, `${stemOf(file.path)}.${ending}`));
}

export async function exportPng(frames: Frames, bytes: Uint8Array): Promise<void> {
  // The picture gets a name of its own, so that it is not offered in place of a PNG depth map.
  const uri = await askFor(frames, "PNG", "preview.png");
  await writeChosen(uri, bytes, frames.files);
  announceWritten(uri);
}

/** Has the worker thread make a file that the user has named in a dialog. It may replace none of the `inputs`. */
export async function writeMade(
  uri: vscode.Uri,
  inputs: readonly vscode.Uri[],
  make: (codec: CodecThread, hooks: CallHooks) => Promise<Encoded>,
): Promise<void> {
  await checkOutput(storage, uri, { protect: inputs, ifExists: "replace" });
  const write = async (hooks: CallHooks): Promise<readonly string[]> => {
    const { bytes, notices } = await withCodec((codec) => make(codec, hooks));
    await writeChosen(uri, bytes, inputs, hooks.signal);
    return notices;
  };
  announceWritten(uri, await withProgress(`Writing ${nameOf(uri)}`, write, { delayMs: QUIET_MS }));
}

export async function exportPoints(
  document: DepthDocument,
  frames: Frames,
  { layer, guide, ...rest }: ParamsOf<HostCalls["exportPoints"]>,
): Promise<void> {
  const uri = await askFor(frames, "PLY", "ply");
  checkCloudName(uri.path);
  const source = frames.source(layer);
  const { address, move } = source.spec;
  await source.decode();
  const picture =
    guide === undefined
      ? undefined
      : await frames
          .source(guide)
          .decode()
          .then(
            () => frames.source(guide).id,
            (error: unknown) => void warn(`The points have no colours. ${messageOf(error)}`),
          );
  const file = workingFileOf(address);
  const params = {
    ...rest,
    near: String(file),
    path: storage.pathOf(file),
    read: move?.from ?? source.id,
    shown: source.id,
    guide: picture,
    isRegistered: (frames.shown === frames.own && followsGuide(document.history.shown)) || undefined,
  };
  await writeMade(uri, frames.files, (codec, hooks) => codec.call("points", params, hooks));
}
