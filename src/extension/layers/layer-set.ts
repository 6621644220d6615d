import { createHash } from "node:crypto";
import * as vscode from "vscode";
import type { Interpretation } from "../../model/depth/interpretation";
import { CancelledError } from "../../model/errors";
import { mapValues } from "../../model/job";
import type { Content } from "../../model/task-declaration";
import type { Layer, Role } from "../../protocol/state";
import { labelOf, sameUri } from "../files/uris";
import type { Work } from "../work/history";
import { specsOf, type PixelSources, PixelSource, type SourceSpec } from "./source";

const CONTENT_OF_ROLE: Partial<Record<Role, Content>> = {
  guide: "picture",
  right: "picture",
  confidence: "confidence",
  mask: "labels",
};

interface Entry {
  readonly uri: vscode.Uri;
  readonly role: Role;
  /** Goes before the file's name. */
  readonly title?: string;
  /** By the user, as opposed to found around the opened file. */
  readonly isAdded?: boolean;
}

export interface Arrangement {
  readonly layers: readonly Layer[];
  /** Of the opened file. */
  readonly own: PixelSource;
  /** Of the work, by input name. */
  readonly sources: PixelSources;
  readonly inputs: Record<string, Layer>;
}

export function keyOf(uri: vscode.Uri): string {
  return createHash("sha256").update(uri.toString()).digest("hex").slice(0, 16);
}

export function layerOf({ id, spec }: PixelSource, role: Role, key = keyOf(spec.address)): Layer {
  return { id, key, role, label: labelOf(spec.address) };
}

/** Two files of one name, as in two runs' folders, are told apart by the nearest folder in which they differ. */
function distinctLabel({ uri, title }: Entry, all: readonly Entry[]): string {
  const label = labelOf(uri);
  const foldersOf = ({ path }: vscode.Uri): string[] => path.split("/").slice(0, -1).reverse();
  const rivals = all
    .filter((other) => other.title === title && labelOf(other.uri) === label)
    .map((other) => foldersOf(other.uri));
  const own = foldersOf(uri);
  const depths = rivals.map((rival) => own.findIndex((name, depth) => rival[depth] !== name));
  const folders = own.filter((_, depth) => depths.includes(depth)).reverse();
  return `${title ? `${title}: ` : ""}${[...folders, label].join("/")}`;
}

/** The files that a document can show, the opened one first. Only what is in use stays decoded. */
export class LayerSet implements vscode.Disposable {
  private entries: Entry[];
  private sources: PixelSource[] = [];
  private isDisposed = false;
  /** What preparing the work's inputs took besides, such as a registered depth. */
  private held: readonly PixelSource[] = [];

  constructor(
    own: vscode.Uri,
    private readonly interpretationOf: (uri: vscode.Uri, content?: Content) => Interpretation,
  ) {
    this.entries = [{ uri: own, role: "file" }];
  }

  get listed(): readonly Entry[] {
    return this.entries;
  }

  get inUse(): readonly PixelSource[] {
    return this.sources;
  }

  /** The last file with a role holds it. What the user chose wins over what was `found` around the file. */
  add(uri: vscode.Uri, role: Role, { found, title }: { found?: boolean; title?: string } = {}): void {
    const listed = this.entries.find((entry) => sameUri(entry.uri, uri));
    if (listed && found) return;
    const added = { uri, role, title: title ?? listed?.title, isAdded: !found };
    const keepsRole = listed && (listed.role === "file" || role === "version" || role === "result");
    this.entries = keepsRole
      ? this.entries.map((entry) => (entry === listed ? { ...added, role: listed.role } : entry))
      : [...this.entries.filter((entry) => entry !== listed), added];
  }

  readdress(change: (uri: vscode.Uri) => vscode.Uri): void {
    const moved = this.entries.map((entry) => ({ ...entry, uri: change(entry.uri) }));
    this.entries = moved.filter(
      ({ uri }, index) => moved.findIndex((first) => sameUri(first.uri, uri)) === index,
    );
  }

  /** The sources that have begun to read a file. */
  readFrom(uri: vscode.Uri): PixelSource[] {
    return this.sources.filter(({ spec, stamp }) => stamp && sameUri(spec.address, uri));
  }

  /** The file is read anew when it is next needed. */
  forget(uri: vscode.Uri): void {
    this.keepOnly(this.sources.filter(({ spec }) => !sameUri(spec.address, uri)));
  }

  /** A file that the work takes is shown just as the work reads it. */
  arrange(work?: Work<vscode.Uri>): Arrangement {
    const specs = work ? specsOf(work) : [];
    const listed = this.entries.map(({ uri, role }) => {
      const content = CONTENT_OF_ROLE[role];
      const taken = specs.find(([, spec]) => sameUri(spec.address, uri))?.[1];
      return this.sourceFor(
        taken ?? { address: uri, content, interpretation: this.interpretationOf(uri, content) },
      );
    });
    const sources = mapValues(Object.fromEntries(specs), (spec) => this.sourceFor(spec));
    if (!work) this.held = [];
    const held = this.held.filter((source) => this.sources.includes(source));
    this.keepOnly([...listed, ...Object.values(sources), ...held]);

    const layers = this.entries.map((entry, index) => ({
      ...layerOf(listed[index], entry.role),
      label: distinctLabel(entry, this.entries),
    }));
    const inputs = mapValues(
      sources,
      (source, name) =>
        layers[listed.indexOf(source)] ?? layerOf(source, "input", `${keyOf(source.spec.address)}:${name}`),
    );
    return { layers, own: listed[0], sources, inputs };
  }

  /** It stays in use for as long as there is a work, or until `holdOnly` leaves it out. */
  hold(spec: SourceSpec): PixelSource {
    if (this.isDisposed) throw new CancelledError();
    const source = this.sourceFor(spec);
    this.held = [...this.held, source];
    return source;
  }

  holdOnly(sources: readonly PixelSource[]): void {
    this.held = sources;
  }

  /** Release it after use. It is one that is in use if any serves, so that a save takes the pixels on show. */
  borrow(spec: SourceSpec): PixelSource {
    return this.sources.find((source) => source.serves(spec))?.retain() ?? new PixelSource(spec);
  }

  dispose(): void {
    this.isDisposed = true;
    this.keepOnly([]);
  }

  private sourceFor(spec: SourceSpec): PixelSource {
    let source = this.sources.find((candidate) => candidate.serves(spec));
    if (!source) this.sources.push((source = new PixelSource(spec)));
    return source;
  }

  private keepOnly(kept: readonly PixelSource[]): void {
    for (const source of this.sources) if (!kept.includes(source)) source.release();
    this.sources = [...new Set(kept)];
  }
}
