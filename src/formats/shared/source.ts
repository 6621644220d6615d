import { cutOff } from "./problems";

/** Random access to a file, so that a large one need not be in memory. */
export interface ByteSource {
  readonly size: number;
  /** Never asked for bytes past `size`. The result is not changed, and must stay valid. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export type FileData = Uint8Array | ByteSource;

/** A source on which reading past the end is a cut-off file. */
export function checkedSource(data: FileData): ByteSource {
  const size = data instanceof Uint8Array ? data.length : data.size;
  return {
    size,
    async read(offset, length) {
      if (!(offset >= 0 && length >= 0 && offset + length <= size)) throw cutOff();
      const bytes =
        data instanceof Uint8Array ? data.subarray(offset, offset + length) : await data.read(offset, length);
      if (bytes.length < length) throw cutOff();
      return bytes;
    },
  };
}

export function readUpTo(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  return source.read(offset, Math.min(length, source.size - offset));
}

export function bufferOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function viewOf(view: ArrayBufferView): DataView {
  return new DataView(view.buffer, view.byteOffset, view.byteLength);
}

export function latin1(bytes: Uint8Array): string {
  return bufferOf(bytes).toString("latin1");
}
