// For the commands that make one file and solve nothing: guard the output, make it, write it, and tell.
import { checkOutputName, type EncodedFile } from "../formats";
import type { Cloud } from "../model/cloud/cloud";
import { encodePly } from "../model/cloud/ply";
import type { EncodingName } from "../model/depth/encodings";
import { describeSize, type Raster } from "../model/raster";
import { corePath, disk } from "../node/disk";
import { checkCloudName } from "../pipeline/geometry/clouds";
import { checkOutput, type OutputRules, replaceIf, writeFiles } from "../pipeline/guard";
import { counted, note, printJson } from "./terminal";

export interface OutputFlags {
  readonly outputEncoding?: EncodingName;
  readonly force?: boolean;
  readonly json?: boolean;
}

export type Encoded = EncodedFile & { readonly raster: Raster };

type Inputs = readonly (string | undefined)[];

async function guarded(output: string, inputs: Inputs, { force }: OutputFlags): Promise<OutputRules<string>> {
  const rules = {
    protect: inputs.filter((input) => input !== undefined),
    ifExists: replaceIf(force, "--force"),
  };
  await checkOutput(disk, output, rules);
  return rules;
}

export async function writeMap(
  typed: string,
  inputs: Inputs,
  flags: OutputFlags,
  make: () => Promise<Encoded>,
): Promise<void> {
  const output = corePath(typed);
  await checkOutputName(output);
  const rules = await guarded(output, inputs, flags);
  const { raster, chunks, notices } = await make();
  await writeFiles(disk, [{ address: output, content: chunks }], rules);
  notices.forEach(note);
  const { width, height, channels } = raster;
  if (flags.json) printJson({ output: typed, width, height, channels, notices });
  else note(`Wrote ${output}: ${describeSize(raster)}.`);
}

export async function writeCloud(
  typed: string,
  inputs: Inputs,
  flags: OutputFlags,
  make: () => Promise<Cloud & { readonly frames?: number }>,
): Promise<void> {
  const output = corePath(typed);
  checkCloudName(output);
  const rules = await guarded(output, inputs, flags);
  const cloud = await make();
  await writeFiles(disk, [{ address: output, content: encodePly(cloud) }], rules);
  const [{ frame, frames, notices }, points] = [cloud, cloud.positions.length / 3];
  notices.forEach(note);
  const from = frames === undefined ? "" : ` from ${counted(frames, "frame")}`;
  if (flags.json) printJson({ output: typed, points, frames, frame, notices });
  else note(`Wrote ${output}: ${counted(points, "point")}${from}, ${frame}.`);
}
