import type { Command } from "commander";
import { choicesForCompanion } from "../../model/depth/interpretation";
import { corePath } from "../../node/disk";
import { geometryHost } from "../../node/geometry";
import { encodeMade } from "../../pipeline/geometry/maps";
import { registerFile } from "../../pipeline/geometry/register";
import { addCameraFlags, type CameraFlags, cameraFilesOf } from "../camera-flags";
import {
  addInterpretationFlags,
  encodingOption,
  interpretationOf,
  type InterpretationFlags,
} from "../interpretation-flags";
import { type OutputFlags, writeMap } from "../outputs";

interface Flags extends InterpretationFlags, CameraFlags, OutputFlags {
  readonly guide: string;
  readonly output: string;
}

function register(typed: string, flags: Flags): Promise<void> {
  const [input, image, output] = [typed, flags.guide, flags.output].map(corePath);
  const [host, given, chosen] = [geometryHost(), cameraFilesOf(flags), interpretationOf(flags)];
  return writeMap(flags.output, [input, image, ...Object.values(given)], flags, async () => {
    const { width, height } = (await host.read(image, "picture", choicesForCompanion("picture", chosen)))
      .raster;
    const made = await registerFile(host, input, { ...given, image, size: { width, height } }, chosen);
    return encodeMade(made, output, flags.outputEncoding);
  });
}

export function addRegister(program: Command): void {
  const command = program
    .command("register")
    .description("Move a depth frame or a lidar scan into the guide's camera.")
    .argument("<depth>", "A depth map, a scan (KITTI .bin, PLY or PCD), or the folder of a COLMAP model.")
    .requiredOption("--guide <file>", "The picture whose camera and size the result takes.");
  addCameraFlags(command)
    .requiredOption("-o, --output <file>", "The depth map. Its extension picks the format.")
    .addOption(encodingOption("--output-encoding", "Store the values as integers in this encoding."))
    .option("-f, --force", "Replace an existing output. An input is never replaced.");
  addInterpretationFlags(command).action(register);
}
