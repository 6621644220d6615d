import type * as vscode from "vscode";

/** Runs in the extension host: serves one flat folder from memory, under a scheme. Files come as base64. */
export function mountMemoryDrive(
  { Disposable, EventEmitter, FileSystemError, FileType, workspace }: typeof vscode,
  drive: { scheme: string; files: Record<string, string>; isReadonly: boolean },
) {
  const files = new Map(
    Object.entries(drive.files).map(([name, text]) => [
      `/${name}`,
      { bytes: Buffer.from(text, "base64"), mtime: 1 },
    ]),
  );
  const find = (uri: vscode.Uri) => {
    const file = files.get(uri.path);
    if (!file) throw FileSystemError.FileNotFound(uri);
    return file;
  };
  const provider: vscode.FileSystemProvider = {
    onDidChangeFile: new EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new Disposable(() => undefined),
    stat: (uri) =>
      uri.path === "/"
        ? { type: FileType.Directory, ctime: 0, mtime: 0, size: 0 }
        : { type: FileType.File, ctime: 0, mtime: find(uri).mtime, size: find(uri).bytes.length },
    readDirectory: () => [...files.keys()].map((path) => [path.slice(1), FileType.File]),
    createDirectory: () => undefined,
    readFile: (uri) => find(uri).bytes,
    writeFile: (uri, bytes) => void files.set(uri.path, { bytes: Buffer.from(bytes), mtime: Date.now() }),
    delete: (uri) => void files.delete(uri.path),
    rename(from, to) {
      files.set(to.path, find(from));
      files.delete(from.path);
    },
  };
  workspace.registerFileSystemProvider(drive.scheme, provider, {
    isCaseSensitive: true,
    isReadonly: drive.isReadonly,
  });
}
