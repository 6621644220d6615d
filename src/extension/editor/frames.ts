// The other frames of the sequence that a document's file is in. A page shows them, and the document stays the same.
import { createHash } from "node:crypto";
import * as vscode from "vscode";
import { interpreterBeside } from "../../datasets/companions";
import { areConsecutive, counterpartOf, type Frame } from "../../datasets/sequence";
import { EdgewiseError } from "../../model/errors";
import type { Cameras } from "../../pipeline/cameras";
import { type Sequence, Sequences } from "../../pipeline/sequences";
import type { FrameInfo } from "../../protocol/frames";
import type { Layer, PageState, Role } from "../../protocol/state";
import { batchesIn } from "../datasets/batches";
import { storage } from "../files/storage";
import { isFromGit, nameOf, parentOf, sameUri } from "../files/uris";
import { FileWatcher } from "../files/watch";
import { camerasAt, rigFinder } from "../layers/companions";
import { PixelSource, type SourceSpec, sourceById } from "../layers/source";
import { stampOf } from "../work/files";
import { ShownCamera } from "./camera";
import type { DepthDocument } from "./document";

/** The page keeps what it has fetched, so only what is being fetched stays decoded here. */
const MOST_DECODED = 8;

/** A file of one of these roles that belongs to no frame stays as it is. Any other would belong to the wrong frame. */
const FIXED_ROLES: readonly Role[] = ["version", "git"];

export class Frames implements vscode.Disposable {
  /** Of the captured maps, also where the opened file is a result. Absent if the file is in no sequence. */
  sequence?: Sequence;
  /** The index of the opened file's frame, and of the one on screen. */
  own = 0;
  shown = 0;

  private revision = 0;
  private readonly cameras: Cameras;
  private camera?: { readonly key: string; readonly shown: ShownCamera };
  private readonly specs = new Map<string, SourceSpec>();
  /** By layer id, the one used last at the end. */
  private readonly decoded = new Map<string, PixelSource>();
  /** By folder. */
  private readonly interpreters = new Map<string, ReturnType<typeof interpreterBeside>>();
  private readonly watcher = new FileWatcher(() => this.revise());
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly document: DepthDocument,
    private readonly onChange: () => void,
  ) {
    this.cameras = camerasAt(document.uri);
    this.listener = document.interpretations.choices.onDidChange(() => this.revise());
  }

  get state(): PageState["sequence"] {
    const { sequence, own, revision } = this;
    return sequence && { count: sequence.frames.length, own, time: this.timeAt(own), revision };
  }

  /** The opened file, or what stands in its place on screen. */
  get shownFile(): vscode.Uri {
    return this.fileAt(this.shown, this.document.uri)!;
  }

  /** The files of the document and of the frame on screen. Nothing that is written may replace one. */
  get files(): vscode.Uri[] {
    return this.document.files.flatMap((file) => [file, this.fileAt(this.shown, file) ?? file]);
  }

  /** Looks for the sequence. The document gets the frame's input and its batches' results as layers. */
  async find(): Promise<void> {
    const { uri, layers, interpretations } = this.document;
    if (isFromGit(uri)) return;
    const { sequence, index } = await new Sequences(this.cameras).around(uri.path);
    const frame = sequence.frames[index];
    const other = sequence.frames[index > 0 ? index - 1 : 1];
    if (!areConsecutive(sequence.frames) || !counterpartOf(uri.path, frame, other)) return;

    const add = async (path: string, role: Role, title?: string): Promise<void> => {
      await interpretations.learn(uri.with({ path }));
      layers.add(uri.with({ path }), role, { found: true, title });
    };
    await add(frame.map, "version", "Input");
    // A result that lies far from its input has neither beside it.
    for (const [role, path] of [
      ["guide", frame.scene.image],
      ["truth", frame.scene.truth],
    ] as const)
      if (path && !layers.listed.some((layer) => layer.role === role)) await add(path, role);
    const home = vscode.workspace.getWorkspaceFolder(uri)?.uri;
    for (const { name, results } of home ? await batchesIn(home) : [])
      if (results.has(frame.map)) await add(results.get(frame.map)!, "result", name);
    [this.sequence, this.own, this.shown] = [sequence, index, index];
    this.onChange();
  }

  /** What one of the document's files is in a frame. The frame's own map stands in if the opened file has nothing. */
  fileAt(index: number, file: vscode.Uri): vscode.Uri | undefined {
    if (index === this.own) return file;
    if (isFromGit(file)) return undefined;
    const frame = this.frameAt(index);
    const standIn = sameUri(file, this.document.uri) ? frame.map : undefined;
    const path = counterpartOf(file.path, this.frameAt(this.own), frame) ?? standIn;
    return path === undefined ? undefined : file.with({ path });
  }

  async describe(index: number): Promise<FrameInfo> {
    const [camera, ...layers] = await Promise.all([
      this.cameraAt(index).catch(() => ({})),
      ...this.document.arrange().layers.map((layer) => this.layerAt(index, layer)),
    ]);
    return { index, time: this.timeAt(index), layers: layers.filter((layer) => layer !== undefined), camera };
  }

  show(index: number): void {
    this.frameAt(index);
    this.shown = index;
    this.watcher.watchOnly(index === this.own ? [] : this.files);
  }

  /** Of a layer of any frame, the document's own included. Retain it to use it for long. */
  source(id: string): PixelSource {
    const spec = this.specs.get(id);
    if (!spec) return sourceById(this.document.layers.inUse, id);
    const source = this.decoded.get(id) ?? new PixelSource(spec);
    this.decoded.delete(id);
    this.decoded.set(id, source);
    this.keepDecoded(MOST_DECODED);
    return source;
  }

  dispose(): void {
    this.listener.dispose();
    this.watcher.dispose();
    this.specs.clear();
    this.keepDecoded(0);
  }

  private frameAt(index: number): Frame {
    const frame = this.sequence?.frames[index];
    if (!frame) throw new EdgewiseError(`${nameOf(this.document.uri)} is in no sequence with that frame.`);
    return frame;
  }

  private timeAt(index: number): number | undefined {
    const [start, time] = [0, index].map((at) => this.frameAt(at).scene.time);
    return time === undefined || start === undefined ? undefined : time - start;
  }

  private async layerAt(index: number, layer: Layer): Promise<Layer | undefined> {
    const { layers, interpretations } = this.document;
    const { address: own, content } = sourceById(layers.inUse, layer.id).spec;
    const address = this.fileAt(index, own);
    if (!address) return FIXED_ROLES.includes(layer.role) ? layer : undefined;
    const [stamp] = await Promise.all([stampOf(storage, address), this.learn(address)]);
    const spec = {
      address,
      content,
      interpretation: interpretations.of(address, content === "map" ? undefined : content),
    };
    const digest = createHash("sha256").update(
      JSON.stringify([{ ...spec, address: String(address) }, stamp]),
    );
    const id = `frame-${digest.digest("hex").slice(0, 16)}`;
    this.specs.set(id, spec);
    return { ...layer, id, isOfFrame: true, label: layer.label.replace(nameOf(own), () => nameOf(address)) };
  }

  /** Each folder is looked at once, and not for each of its thousand frames. */
  private async learn(file: vscode.Uri): Promise<void> {
    const folder = String(parentOf(file));
    if (!this.interpreters.has(folder))
      this.interpreters.set(folder, interpreterBeside(storage.filesAt(file), file.path));
    const known = await this.interpreters.get(folder)!.then(
      (interpret) => interpret(file.path),
      () => ({}),
    );
    await this.document.interpretations.learn(file, known);
  }

  /** At the size of the opened file. Most sequences have one camera, which is then fitted to it only once. */
  private async cameraAt(index: number): Promise<FrameInfo["camera"]> {
    const [{ cameras, document }, { scene }] = [this, this.frameAt(index)];
    const key = JSON.stringify({ ...(await cameras.cameraOf(scene)), pose: undefined });
    if (this.camera?.key !== key) {
      const rigOf = await rigFinder(this.fileAt(index, document.uri)!, scene, cameras);
      this.camera = { key, shown: new ShownCamera(rigOf) };
    }
    return this.camera.shown.stateOf(document.arrange().own);
  }

  private revise(): void {
    this.revision++;
    if (this.sequence) this.onChange();
  }

  private keepDecoded(count: number): void {
    for (const [id, source] of [...this.decoded].reverse().slice(count)) {
      source.release();
      this.decoded.delete(id);
    }
  }
}
