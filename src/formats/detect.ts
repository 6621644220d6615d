import { EdgewiseError } from "../model/errors";
import { isScanName } from "../model/file-types";
import { isLfsPointer, LFS_PROBLEM } from "../model/text/decode";
import type { Format } from "./format";
import { formatByExtension, FORMATS } from "./list";
import { cutOff } from "./shared/problems";
import { type ByteSource, latin1, readUpTo } from "./shared/source";

/** HDF5's signature may come this late. */
const HEAD_BYTES = 4104;
const SHORTEST_HEADER = 12;

/* eslint-disable no-control-regex -- Signatures are bytes. */
/** What people mistake for the formats that we read. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [
    /^\x80[\x02-\x05][\x95c}(\]]/,
    "This is a Python pickle, which is unsafe to load. Save the array with numpy.save.",
  ],
  [/^.{3}\0{5}\{"/s, "This is a safetensors file. Save the tensor with torch.save or numpy.save."],
  [/^CDF[\x01\x02\x05]/, "This is classic netCDF. Convert it with `nccopy -k nc4 IN OUT`."],
  [/^\x0e\x03\x13\x01/, "This is HDF4. Convert it with `gdal_translate IN OUT.tif`."],
  [/^(#ROSBAG|\x89MCAP)/, "This is a ROS bag. Save one message's data to a file."],
  [/^....ftypavi[fs]/s, "This is AVIF. Convert it with `heif-convert IN OUT.png`."],
  [/^GIF8/, "This is a GIF. Save it as PNG."],
  [
    /^(....ftyp|RIFF....AVI|\x1aE\xdf\xa3)/s,
    "This is a video. Save its frames with `ffmpeg -i IN %06d.png`.",
  ],
  [
    /^\s*<(!doctype|html|\?xml)/i,
    "This is a web page or XML, perhaps from a failed download. Download the file again.",
  ],
  [
    /^(\.\.\/|\/|\.git\/)*(\.git\/)?annex\/objects/,
    "This is a git-annex pointer, not the file itself. Run `git annex get`.",
  ],
  [/^.PNG/s, "This PNG's signature is damaged, as by a transfer in text mode. Copy it again as binary."],
];

/** By content. The name counts only where no signature matches. */
export async function detectFormat(source: ByteSource, name: string): Promise<Format> {
  if (source.size === 0) {
    throw new EdgewiseError(
      "The file is empty. If it is still being written, wait; otherwise copy it again.",
    );
  }
  const bytes = await readUpTo(source, 0, HEAD_BYTES);
  const head = latin1(bytes);
  const matching = FORMATS.filter((candidate) => candidate.matches(head, source.size));
  const format = matching.find(({ lacksSignature }) => !lacksSignature);
  if (format) return format;

  if (isLfsPointer(bytes)) throw new EdgewiseError(LFS_PROBLEM);
  const named = formatByExtension(name);
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(head));
  if (lookalike) throw new EdgewiseError(lookalike[1]);
  const likely = named?.lacksSignature ? named : matching.at(0);
  if (likely) return likely;
  if (named && source.size < SHORTEST_HEADER) throw cutOff();
  if (named?.name === "matlab")
    throw new EdgewiseError(
      "This is not a MATLAB file of version 5 or later. Save it with save('NAME.mat', '-v7').",
    );
  if (isScanName(name))
    throw new EdgewiseError(
      "This is no map. If it is a lidar scan or a cloud, register it to a picture first.",
    );
  const cause = named
    ? `The content is not ${named.label}, or any other known format.`
    : "The format is not known.";
  throw new EdgewiseError(`${cause} Give one of ${FORMATS.map(({ label }) => label).join(", ")}.`);
}
