// The camera of the opened file as it is shown, which a task may have moved into the guide's.
import type * as vscode from "vscode";
import { isAligned, type Rig } from "../../model/camera/rig";
import { fitCamera } from "../../model/camera/camera";
import { messageOf } from "../../model/errors";
import type { Size } from "../../model/raster";
import { registrableOf } from "../../pipeline/register-inputs";
import type { CameraState } from "../../protocol/frames";
import { findTask } from "../../tasks/list";
import type { Companions } from "../layers/companions";
import type { PixelSource } from "../layers/source";
import { warn } from "../log";
import type { Work } from "../work/history";

export function cameraStateOf(rig: Rig | undefined, size: Size): CameraState {
  const guide = rig?.guide && fitCamera(rig.guide, { ...size, ...rig.guide });
  return { calibration: rig?.camera, guideIsApart: guide && !isAligned({ ...rig, guide }) };
}

/** Whatever follows a guide's edges is in the guide's camera, whether it was moved there or not. */
export function followsGuide(work?: Work<vscode.Uri>): boolean {
  const names = work && registrableOf(findTask(work.task));
  return names !== undefined && names.guide in work!.inputs;
}

export class ShownCamera {
  private last?: { readonly key: string; readonly state: Promise<CameraState> };

  constructor(private readonly rigOf?: Companions["rigOf"]) {}

  stateOf(source: PixelSource, work?: Work<vscode.Uri>): Promise<CameraState> {
    const key = `${source.id} ${followsGuide(work)}`;
    if (this.last?.key !== key) this.last = { key, state: this.find(source, followsGuide(work)) };
    return this.last.state;
  }

  private async find(source: PixelSource, isInGuide: boolean): Promise<CameraState> {
    // If the file cannot be read, the page learns why when it asks for the layer.
    const decoded = this.rigOf && (await source.decode().catch(() => undefined));
    if (!decoded) return {};
    const { info } = decoded;
    try {
      const rig = await this.rigOf(info, isInGuide || info.content === "picture");
      // A disparity belongs to a rectified view, which no task moves.
      return info.interpretation.kind === "disparity"
        ? { calibration: rig?.camera }
        : cameraStateOf(rig, info);
    } catch (error) {
      if (info.content === "depth") warn(messageOf(error));
      return {};
    }
  }
}
