// What one command compiled, kept beside the bundle for the next. Losing such a file only costs time.
import { closeSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { crc32 } from "../formats/shared/crc";

const SEAL_BYTES = 64;

export class KeptFile {
  private readonly path: string;
  private readonly stamp: string;

  constructor(bundle: string, name: string) {
    const { size, ctimeMs } = statSync(bundle);
    this.path = `${bundle}.${name}.cache`;
    this.stamp = `${size} ${ctimeMs} ${process.version}`;
  }

  /** Undefined if it is absent, damaged, or of another build or another Node. */
  read(): Buffer | undefined {
    try {
      const file = readFileSync(this.path);
      const content = file.subarray(0, -SEAL_BYTES);
      return this.sealOf(content).equals(file.subarray(-SEAL_BYTES)) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** `make` is not called where the folder cannot be written. */
  write(make: () => Uint8Array): void {
    const draft = `${this.path}.${process.pid}.tmp`;
    try {
      closeSync(openSync(draft, "wx"));
    } catch {
      return;
    }
    try {
      const content = make();
      writeFileSync(draft, Buffer.concat([content, this.sealOf(content)]));
      renameSync(draft, this.path);
    } catch {
      rmSync(draft, { force: true });
    }
  }

  /** V8 would crash on damaged bytecode, and a damaged kernel would give wrong numbers. */
  private sealOf(content: Uint8Array): Buffer {
    const seal = Buffer.alloc(SEAL_BYTES);
    seal.write(`${crc32(content)} ${this.stamp}`);
    return seal;
  }
}
