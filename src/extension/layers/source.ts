import { isDeepStrictEqual } from "node:util";
import type * as vscode from "vscode";
import type { Interpretation } from "../../model/depth/interpretation";
import { CancelledError } from "../../model/errors";
import type { FileInput, Job } from "../../model/job";
import type { Raster, Region, Size } from "../../model/raster";
import type { Content } from "../../model/task-declaration";
import { findTask } from "../../tasks/list";
import type { ReadAs } from "../../pipeline/ports";
import type { HostCalls } from "../../protocol/calls";
import type { Handlers } from "../../protocol/peer";
import type { Decoded, Move } from "../codec/calls";
import { dataOf, leaseCodec, withCodec, type CodecLease } from "../codec/client";
import { storage } from "../files/storage";
import { sameUri } from "../files/uris";
import { stampOf } from "../work/files";

export interface SourceSpec extends FileInput<vscode.Uri> {
  /** Detected, if absent. */
  readonly content?: ReadAs;
  /** Makes it another source's pixels in the guide's camera. */
  readonly move?: Move;
}

/** By input name. */
export type PixelSources = Readonly<Record<string, PixelSource>>;

/** The inputs that are given, in the task's order. */
export function specsOf({
  task,
  inputs,
}: Job<FileInput<vscode.Uri>>): [name: string, spec: SourceSpec & { content: Content }][] {
  const given = findTask(task).inputs.filter(({ name }) => inputs[name]);
  return given.map(({ name, content }) => [name, { ...inputs[name], content }]);
}

export function sameInterpretation(a: Interpretation = {}, b: Interpretation = {}): boolean {
  const given = (interpretation: Interpretation): unknown => JSON.parse(JSON.stringify(interpretation));
  return isDeepStrictEqual(given(a), given(b));
}

export async function pictureSizeOf(uri: vscode.Uri): Promise<Size> {
  const data = await dataOf(uri);
  return withCodec((codec) => codec.call("pictureSize", { name: uri.path, data }));
}

let lastId = 0;

/** One version of a file, read one way. It is decoded at first use, and its pixels stay in the worker thread. */
export class PixelSource {
  readonly id = `source-${++lastId}`;
  /** Set once it is decoded. */
  known?: Decoded;
  /** Of the version that was read. Set once reading starts. */
  stamp?: Promise<string | undefined>;
  private decoding?: Promise<Decoded>;
  private lease?: CodecLease;
  private holders = 1;

  constructor(readonly spec: SourceSpec) {}

  serves({ address, interpretation, content, move }: SourceSpec): boolean {
    const sameContent = content === this.spec.content || (content && content === this.known?.info.content);
    return (
      Boolean(sameContent) &&
      sameUri(address, this.spec.address) &&
      isDeepStrictEqual(move, this.spec.move) &&
      sameInterpretation(interpretation, this.spec.interpretation)
    );
  }

  decode(): Promise<Decoded> {
    if (this.holders === 0) return Promise.reject(new CancelledError());
    return (this.decoding ??= this.read());
  }

  pixels(region: Region, step: number): Promise<Raster> {
    return this.whileHeld(async () => {
      await this.decode();
      return this.lease!.codec.call("pixels", { id: this.id, region, step });
    });
  }

  /** Keeps the pixels for as long as `action` runs. */
  whileHeld<Result>(action: () => Promise<Result>): Promise<Result> {
    if (this.holders === 0) return Promise.reject(new CancelledError());
    this.retain();
    return action().finally(() => this.release());
  }

  async whole(): Promise<Raster> {
    const { width, height } = (await this.decode()).info;
    return this.pixels({ x: 0, y: 0, width, height }, 1);
  }

  /** Keeps the pixels until `release` is called once more. */
  retain(): this {
    this.holders++;
    return this;
  }

  release(): void {
    const { lease, decoding, id } = this;
    if (--this.holders > 0 || !lease || !decoding) return;
    decoding
      .then(() => lease.codec.call("release", { id }))
      .catch(() => undefined)
      .finally(() => lease.end());
  }

  private async read(): Promise<Decoded> {
    const { address: uri, interpretation = {}, content, move } = this.spec;
    const { codec } = (this.lease = leaseCodec());
    if (move) return (this.known = await codec.call("move", { ...move, id: this.id }));
    await (this.stamp = stampOf(storage, uri));
    const data = await dataOf(uri);
    return (this.known = await codec.call("decode", {
      id: this.id,
      name: uri.path,
      data,
      content,
      interpretation,
    }));
  }
}

/** A page may still ask for a layer that has just been replaced. It will hear of the new one. */
export function sourceById(sources: readonly PixelSource[], id: string): PixelSource {
  const source = sources.find((candidate) => candidate.id === id);
  if (!source) throw new CancelledError();
  return source;
}

/** Serves pixels to a page, of the sources that `find` knows and no others. */
export function layerHandlers(
  find: (id: string) => PixelSource,
): Handlers<Pick<HostCalls, "describe" | "pixels">> {
  return {
    describe: async ({ layer }) => (await find(layer).decode()).info,
    pixels: ({ layer, region, step }) => find(layer).pixels(region, step),
  };
}
