import { Zip, ZipPassThrough } from "fflate";

export function* zipOneFile(name: string, chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const file = new ZipPassThrough(name);
  // A fixed date, so that the same result gives the same bytes.
  file.mtime = new Date(1980, 0, 1);
  zip.add(file);
  for (const chunk of chunks) {
    file.push(chunk);
    yield* ready.splice(0);
  }
  file.push(new Uint8Array(0), true);
  zip.end();
  yield* ready;
}
