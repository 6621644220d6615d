// The worker thread that decodes and encodes, so that the extension host's own thread stays free.
import { parentPort } from "node:worker_threads";
import { registerRaster } from "../../model/camera/rig";
import { PlaneChoiceError } from "../../model/depth/channels";
import type { Interpretation } from "../../model/depth/interpretation";
import { CancelledError, EdgewiseError } from "../../model/errors";
import { nameOf } from "../../model/paths";
import {
  type FloatRaster,
  type Raster,
  type Region,
  describeSize,
  crop,
  samplesLike,
} from "../../model/raster";
import type { Content } from "../../model/task-declaration";
import {
  checkOutputName,
  encodeResult,
  integerStorageOf,
  joinChunks,
  readAny,
  readPictureSize,
  resultExtension,
  type LoadedInput,
} from "../../formats";
import { openFile } from "../../node/open-file";
import { decodeFile, scoreLoaded } from "../../pipeline/codec";
import { drawFigure } from "../../pipeline/evaluate/figure";
import { scoreFrame } from "../../pipeline/evaluate/frame";
import type { MapReader } from "../../pipeline/evaluate/maps";
import { registeredOrigin } from "../../pipeline/register-inputs";
import { Peer, type Message } from "../../protocol/peer";
import { sampleFiles } from "../../sample/files";
import {
  type CodecCalls,
  type Decoded,
  type FileCalls,
  type FileToDecode,
  type Move,
  transferablesOf,
} from "./calls";
import { describe } from "./describe";
import { geometryHandlers, geometryHost, type Thread } from "./geometry";

const port = parentPort!;

type Held = LoadedInput & { readonly content: Content; readonly chosen: Interpretation };
const files = new Map<string, Held>();

function heldFile(id: string): Held {
  const file = files.get(id);
  if (!file) throw new CancelledError();
  return file;
}

const held = (id: string): Raster => heldFile(id).raster;

function hold(id: string, loaded: Held): Decoded {
  files.set(id, loaded);
  const { file, meaning, content, chosen } = loaded;
  return { info: describe(loaded, content, chosen), origin: { file, meaning } };
}

/** A copy of every `step`-th pixel of a region, starting at its top left corner. */
function sampleRegion(raster: Raster, region: Region, step: number): Raster {
  if (region.x + region.width > raster.width || region.y + region.height > raster.height)
    throw new EdgewiseError(`The region lies outside the ${describeSize(raster)} picture.`);
  if (step === 1) return crop(raster, region);

  const { channels, data: all } = raster;
  const [width, height] = [Math.ceil(region.width / step), Math.ceil(region.height / step)];
  const data = samplesLike(all, width * height * channels);
  for (let y = 0, to = 0; y < height; y++) {
    let from = ((region.y + y * step) * raster.width + region.x) * channels;
    for (let x = 0; x < width; x++, from += step * channels)
      for (let channel = 0; channel < channels; channel++) data[to++] = all[from + channel];
  }
  return { width, height, channels, data };
}

const bytesOf = async (data: FileToDecode["data"]) => (typeof data === "string" ? openFile(data) : data);

async function load({
  name,
  data,
  content,
  interpretation,
}: FileToDecode): Promise<LoadedInput & { content: Content }> {
  const bytes = await bytesOf(data);
  return decodeFile(bytes, name, content, interpretation).catch((error: unknown) => {
    // A file with too many channels opens on its first, since only an open file offers the others.
    if (content || !(error instanceof PlaneChoiceError) || interpretation.channel !== undefined) throw error;
    return readAny(bytes, name, { ...interpretation, channel: error.planes[0] });
  });
}

function moved({ from, map, registration }: Move): Held {
  const before = heldFile(from);
  const depth = { ...map, raster: held(map.raster) as FloatRaster };
  const raster = registerRaster(before.raster, depth, registration);
  return { ...before, ...registeredOrigin(before, raster), raster };
}

/** A message has little room in an editor, and the user knows the folder. */
function byShortName<Result>(path: string, action: Promise<Result>): Promise<Result> {
  return action.catch((error: unknown) => {
    if (error instanceof EdgewiseError) error.message = error.message.replace(path, () => nameOf(path));
    throw error;
  });
}

const thread: Thread = {
  call: (name, params) => host.call(name, params),
  open: async (near, path) => bytesOf(await host.call("data", { near, path })),
  held: heldFile,
};

function readerAt(near: string): MapReader {
  return {
    decode: async ({ address: path, interpretation }, content) =>
      decodeFile(await thread.open(near, path), path, content, interpretation),
    camera: (path) => geometryHost(thread, near).cameras.camera(path),
  };
}

const host: Peer<CodecCalls, FileCalls> = new Peer<CodecCalls, FileCalls>(
  (message) => port.postMessage(message, transferablesOf(message)),
  {
    ...geometryHandlers(thread),
    decode: async ({ id, ...file }) =>
      hold(id, { ...(await byShortName(file.name, load(file))), chosen: file.interpretation }),
    move: ({ id, ...move }) => hold(id, moved(move)),
    pictureSize: async ({ name, data }) => readPictureSize(await bytesOf(data), name),
    release: ({ id }) => void files.delete(id),
    pixels: ({ id, region, step }) => sampleRegion(held(id), region, step),
    checkOutputName: ({ name }) => byShortName(name, checkOutputName(name)),
    score: ({ input, result, truth, calibration }) =>
      scoreLoaded(
        { ...input, raster: held(input.raster) },
        held(result),
        { ...truth, raster: held(truth.raster) },
        calibration,
      ),
    scoreFrame: ({ near, frame, scoring }) => scoreFrame(readerAt(near), frame, scoring),
    async drawFigure({ near, request, name }) {
      await byShortName(name, checkOutputName(name));
      const { raster, notices } = await drawFigure(readerAt(near), request);
      const encoded = await byShortName(name, encodeResult(raster, name, { content: "picture" }));
      return { bytes: joinChunks(encoded), notices: [...notices, ...encoded.notices] };
    },
    sampleFiles,
    resultExtension: ({ like, content }) => resultExtension(like, content),
    integerStorage: ({ id, name, ...options }) => integerStorageOf(held(id), name, options),
    async encode({ raster, name, ...options }) {
      const pixels = typeof raster === "string" ? held(raster) : raster;
      const encoded = await byShortName(name, encodeResult(pixels, name, options));
      return { bytes: joinChunks(encoded), notices: encoded.notices };
    },
  },
);
port.on("message", (message: Message) => host.receive(message));
