declare module "@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs" {
  export interface Library {
    JPEGDecoder: new () => {
      getEncodedBuffer(length: number): Uint8Array;
      decode(): void;
      getDecodedBuffer(): Uint8Array;
      delete(): void;
    };
  }
  /** Loads the .wasm file that lies beside the running script. */
  export default function load(options: { print(): void; printErr(): void }): Promise<Library>;
}
