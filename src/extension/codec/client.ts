import { join } from "node:path";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";
import { EdgewiseError } from "../../model/errors";
import type { FileSystem } from "../../model/files";
import { resolveInput } from "../../pipeline/inputs";
import { type Handlers, Peer, type Message } from "../../protocol/peer";
import { readContent } from "../files/git";
import { storage } from "../files/storage";
import { type CodecCalls, type FileCalls, type FileToDecode, transferablesOf } from "./calls";

/** Long enough to bridge the step from one file to the next. */
const IDLE_MS = 5000;

export type CodecThread = Pick<Peer<FileCalls, CodecCalls>, "call">;

/** The right to use the worker thread. It ends, and gives its memory back, once no one has one. */
export interface CodecLease {
  readonly codec: CodecThread;
  end(): void;
}

interface Thread {
  readonly worker: Worker;
  readonly peer: Peer<FileCalls, CodecCalls>;
  leases: number;
  idle?: NodeJS.Timeout;
}

/** The bytes are copied because they are handed over, and a file system may have given its own. */
export async function dataOf(uri: vscode.Uri): Promise<FileToDecode["data"]> {
  return uri.scheme === "file" ? uri.fsPath : new Uint8Array(await readContent(uri));
}

const filesAt = (near: string): FileSystem => storage.filesAt(vscode.Uri.parse(near));
const uriAt = (near: string, path: string): vscode.Uri => storage.at(vscode.Uri.parse(near), path);

const fileHandlers: Handlers<FileCalls> = {
  data: ({ near, path }) => dataOf(uriAt(near, path)),
  list: ({ near, path }) => filesAt(near).list(path),
  stat: ({ near, path }) => filesAt(near).stat(path),
  read: async ({ near, path }) => new Uint8Array(await filesAt(near).read(path)),
  resolve: async ({ near, path, content, chosen }) =>
    (await resolveInput(storage, uriAt(near, path), content, chosen)).interpretation,
};

let running: Thread | undefined;

function start(): Thread {
  const worker = new Worker(join(__dirname, "codec-worker.js"));
  const peer: Thread["peer"] = new Peer(
    (message) => worker.postMessage(message, transferablesOf(message)),
    fileHandlers,
  );
  const thread = { worker, peer, leases: 0 };
  worker.unref();
  worker.on("message", (message: Message) => peer.receive(message));
  worker.on("error", ({ message }) => {
    if (running === thread) running = undefined;
    peer.close(new EdgewiseError(`The decoder stopped (${message}). Close the editor and open it again.`));
  });
  return thread;
}

function stop(thread: Thread): void {
  if (running === thread) running = undefined;
  void thread.worker.terminate();
}

export function leaseCodec(): CodecLease {
  const thread = (running ??= start());
  clearTimeout(thread.idle);
  thread.leases++;
  return {
    codec: thread.peer,
    end() {
      if (--thread.leases === 0) thread.idle = setTimeout(() => stop(thread), IDLE_MS).unref();
    },
  };
}

export async function withCodec<Result>(action: (codec: CodecThread) => Promise<Result>): Promise<Result> {
  const lease = leaseCodec();
  try {
    return await action(lease.codec);
  } finally {
    lease.end();
  }
}
