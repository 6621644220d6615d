import { InvalidArgumentError, Option, type Command } from "commander";
import { encodeResult, encodeStored, type Origin, readStored } from "../../formats";
import type { Cloud } from "../../model/cloud/cloud";
import { choicesForCompanion } from "../../model/depth/interpretation";
import { describeSky } from "../../model/depth/sky";
import { UsageError } from "../../model/errors";
import { extensionOf } from "../../model/paths";
import type { DepthKind } from "../../model/raster";
import { corePath } from "../../node/disk";
import { geometryHost } from "../../node/geometry";
import { readNamed } from "../../node/host";
import { openFile } from "../../node/open-file";
import { cloudOfInput } from "../../pipeline/geometry/clouds";
import { convertMap, encodeMade, readMap } from "../../pipeline/geometry/maps";
import { addCameraFlags, type CameraFlags, cameraFilesOf } from "../camera-flags";
import {
  addInterpretationFlags,
  describeHint,
  encodingOption,
  interpretationOf,
  type InterpretationFlags,
} from "../interpretation-flags";
import { type Encoded, type OutputFlags, writeCloud, writeMap } from "../outputs";

interface Flags extends InterpretationFlags, CameraFlags, OutputFlags {
  readonly raw?: boolean;
  readonly to?: DepthKind;
  readonly guide?: string;
  readonly fieldOfView?: number;
}

async function storedNumbers(input: string, output: string, flags: Flags): Promise<Encoded> {
  const stored = await readStored(await openFile(input), input, interpretationOf(flags));
  return { ...(await encodeStored(stored, output)), raster: stored.raster };
}

function readingNotices({ meaning, hint }: Partial<Origin> = {}): string[] {
  const hints = [...(meaning?.hints ?? []), ...(hint ? [hint] : [])].map(describeHint);
  return meaning?.skyShare ? [...hints, describeSky(meaning.skyShare)] : hints;
}

async function realValues(input: string, output: string, flags: Flags): Promise<Encoded> {
  const like = await readNamed(input, undefined, interpretationOf(flags));
  const { raster, content } = like;
  const { chunks, notices } = await encodeResult(raster, output, {
    content,
    like,
    encoding: flags.outputEncoding,
  });
  return { raster, chunks, notices: [...readingNotices(like), ...notices] };
}

async function otherKind(input: string, output: string, to: DepthKind, flags: Flags): Promise<Encoded> {
  const host = geometryHost();
  const map = await readMap(host, input, interpretationOf(flags));
  const made = await convertMap(host, map, to, cameraFilesOf(flags));
  return encodeMade(
    { ...made, notices: [...readingNotices(map.origin), ...made.notices] },
    output,
    flags.outputEncoding,
  );
}

async function points(input: string, flags: Flags): Promise<Cloud> {
  const [host, image] = [geometryHost(), flags.guide && corePath(flags.guide)];
  const map = await readMap(host, input, interpretationOf(flags));
  const picture = image
    ? await host.read(image, "picture", choicesForCompanion("picture", interpretationOf(flags)))
    : undefined;
  const cloud = await cloudOfInput(host, map, {
    ...cameraFilesOf(flags),
    image,
    picture,
    fieldOfView: flags.fieldOfView,
  });
  return { ...cloud, notices: [...readingNotices(map.origin), ...cloud.notices] };
}

async function convert(typedInput: string, typedOutput: string, flags: Flags): Promise<void> {
  const [input, output] = [typedInput, typedOutput].map(corePath);
  const { to, raw, guide, calibration, guideCalibration, extrinsics, fieldOfView, outputEncoding } = flags;
  const inputs = [input, guide, ...Object.values(cameraFilesOf(flags))];
  if (extensionOf(output) === ".ply") {
    if (raw ?? outputEncoding ?? to === "disparity")
      throw new UsageError("A .ply holds points. Leave out --raw, --output-encoding and --to.");
    return writeCloud(typedOutput, inputs, flags, () => points(input, flags));
  }
  if (guide ?? guideCalibration ?? extrinsics ?? fieldOfView ?? (to ? undefined : calibration))
    throw new UsageError(
      "A guide or a camera has no use here. Write a .ply, or give only --to and --calibration.",
    );
  await writeMap(typedOutput, inputs, flags, () =>
    to ? otherKind(input, output, to, flags) : (raw ? storedNumbers : realValues)(input, output, flags),
  );
}

function parseFieldOfView(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 180))
    throw new InvalidArgumentError("Give degrees between 0 and 180.");
  return Number(text);
}

export function addConvert(program: Command): void {
  const raw = new Option("--raw", "Keep the stored numbers, with no scale and no marking of missing values.");
  const to = new Option("--to <kind>", "Convert to depth in metres, or to disparity in pixels.");
  const fieldOfView = new Option(
    "--field-of-view <degrees>",
    "For a .ply, a camera by its angle across the width.",
  );
  const command = program
    .command("convert")
    .description("Write a map or a picture in another format, or a map as depth, disparity or points.")
    .argument("<in>", "The file to read.")
    .argument("<out>", "The file to write. Its extension picks the format, and .ply gives a point cloud.")
    .addOption(
      raw.conflicts([
        "encoding",
        "outputEncoding",
        "zero",
        "saturated",
        "scale",
        "offset",
        "unit",
        "invalid",
        "to",
      ]),
    )
    .addOption(encodingOption("--output-encoding", "Store the values as integers in this encoding."))
    .addOption(to.choices(["depth", "disparity"]))
    .option("--guide <file>", "For a .ply, the picture that colours the points.")
    .addOption(fieldOfView.argParser(parseFieldOfView).conflicts("calibration"));
  addCameraFlags(command).option("-f, --force", "Replace an existing output. The input is never replaced.");
  addInterpretationFlags(command).action(convert);
}
