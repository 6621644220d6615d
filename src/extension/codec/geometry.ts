// What the worker thread does with cameras: the command line's `register`, `convert` and `cloud`.
import { joinChunks, type LoadedInput, readPictureSize, type FileData } from "../../formats";
import { placeLike } from "../../formats/output/placement";
import type { Cloud } from "../../model/cloud/cloud";
import { encodePly } from "../../model/cloud/ply";
import { messageOf } from "../../model/errors";
import type { FloatRaster, Raster } from "../../model/raster";
import { Cameras } from "../../pipeline/cameras";
import { decodeFile } from "../../pipeline/codec";
import { cloudOfInput, mergeMaps } from "../../pipeline/geometry/clouds";
import {
  convertMap,
  encodeMade,
  type GeometryHost,
  type MadeMap,
  mapOf,
  readMap,
} from "../../pipeline/geometry/maps";
import { registerFile } from "../../pipeline/geometry/register";
import type { Handlers, Peer } from "../../protocol/peer";
import type { Encoded, FileCalls, GeometryCalls } from "./calls";

/** What these calls need of the thread that they run on. */
export interface Thread {
  readonly call: Peer<object, FileCalls>["call"];
  readonly open: (near: string, path: string) => Promise<FileData>;
  readonly held: (id: string) => LoadedInput;
}

export function geometryHost({ call, open }: Thread, near: string): GeometryHost {
  const files = {
    list: (path: string) => call("list", { near, path }),
    stat: (path: string) => call("stat", { near, path }),
    read: (path: string) => call("read", { near, path }),
  };
  return {
    cameras: new Cameras(files, async (path) => readPictureSize(await open(near, path), path)),
    async read(path, content, chosen) {
      const interpretation = await call("resolve", { near, path, content, chosen });
      return decodeFile(await open(near, path), path, content, interpretation);
    },
  };
}

/** A file as it would be with a result, which covers the same view, for its pixels. */
function withPixels({ file, meaning }: LoadedInput, raster: Raster): LoadedInput {
  const { width, height } = raster;
  const metadata = { ...file.metadata, ...placeLike(file, raster) };
  return { raster, meaning, file: { ...file, width, height, metadata } };
}

const plyOf = (cloud: Cloud): Encoded => ({
  bytes: joinChunks({ chunks: encodePly(cloud), notices: [] }),
  notices: cloud.notices,
});

async function fileOf(made: MadeMap, name: string): Promise<Encoded> {
  const encoded = await encodeMade(made, name);
  return { bytes: joinChunks(encoded), notices: encoded.notices };
}

export function geometryHandlers(thread: Thread): Handlers<GeometryCalls> {
  const { held } = thread;
  return {
    async register({ near, path, name, interpretation, ...target }) {
      return fileOf(await registerFile(geometryHost(thread, near), path, target, interpretation), name);
    },
    async convert({ near, path, name, interpretation, to, ...given }) {
      const host = geometryHost(thread, near);
      return fileOf(await convertMap(host, await readMap(host, path, interpretation), to, given), name);
    },
    async merge({ near, maps, ...options }, { signal, onProgress }) {
      const report = (finished: number, count: number): void => onProgress(finished / count);
      return plyOf(
        await mergeMaps(geometryHost(thread, near), maps, { ...options, signal, onProgress: report }),
      );
    },
    async points({ near, path, read, shown, result, guide, ...given }) {
      const host = geometryHost(thread, near);
      // Only the values as they were read show their unit.
      const { guessedUnit } = await mapOf(host, path, held(read));
      const { raster, ...origin } = result ? withPixels(held(shown), result) : held(shown);
      const { kind, unit, alongRay } = origin.meaning ?? {};
      const map = { raster: raster as FloatRaster, kind, unit, alongRay, guessedUnit, path, origin };
      try {
        return plyOf(
          await cloudOfInput(host, map, { ...given, picture: guide === undefined ? undefined : held(guide) }),
        );
      } catch (error) {
        if (guide === undefined) throw error;
        // The guide was only found beside the map, so one that does not fit must not cost the points.
        const plain = await cloudOfInput(host, map, given);
        return plyOf({
          ...plain,
          notices: [...plain.notices, `The points have no colours. ${messageOf(error)}`],
        });
      }
    },
  };
}
