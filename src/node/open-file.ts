import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { extname } from "node:path";
import { EdgewiseError } from "../model/errors";
import { type ByteSource, checkedSource } from "../formats/shared/source";
import { nodeFiles } from "./disk";
import { stat } from "./file-calls";
import { explainFileError } from "./file-errors";
import { memoryFiles } from "./memory";

const READ_WHOLE_BELOW = 32 << 20;
const LONGEST_READ = 1 << 30;

function readRange(path: string, first: Stats, offset: number, length: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const now = fstatSync(descriptor);
    if (now.size !== first.size || now.mtimeMs !== first.mtimeMs)
      throw new EdgewiseError("The file changed while it was being read. Try again once it is whole.");
    const bytes = new Uint8Array(length);
    let done = 0;
    while (done < length) {
      const count = readSync(descriptor, bytes, done, Math.min(length - done, LONGEST_READ), offset + done);
      if (count === 0) break;
      done += count;
    }
    return bytes.subarray(0, done);
  } finally {
    closeSync(descriptor);
  }
}

/** Holds no descriptor between reads, so there is nothing to close. */
function rangesOf(path: string, stats: Stats): ByteSource {
  return {
    size: stats.size,
    readSync: (offset, length) => readRange(path, stats, offset, length),
    read: (offset, length) =>
      Promise.resolve()
        .then(() => readRange(path, stats, offset, length))
        .catch(explainFileError(path)),
  };
}

async function readSidecar(path: string, ending: string): Promise<Uint8Array | undefined> {
  const sidecar = path.slice(0, path.length - extname(path).length) + ending;
  const stats = await stat(sidecar).catch(() => undefined);
  return stats?.isFile() && stats.size < READ_WHOLE_BELOW ? nodeFiles.read(sidecar) : undefined;
}

/** A small file or a pipe is read at once, and a large file as its parts are needed. */
export async function openFile(path: string): Promise<ByteSource> {
  const held = memoryFiles.get(path);
  if (held) return checkedSource(held);
  const stats = await stat(path).catch(explainFileError(path));
  if (stats.isCharacterDevice() || stats.isBlockDevice())
    throw new EdgewiseError(`${path}: This is a device. Name a file.`);
  const isLarge = stats.isFile() && stats.size >= READ_WHOLE_BELOW;
  const data = isLarge ? rangesOf(path, stats) : await nodeFiles.read(path);
  return { ...checkedSource(data), readSidecar: (ending) => readSidecar(path, ending) };
}
