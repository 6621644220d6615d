import { CancelledError, EdgewiseError, InputError, UsageError, messageOf } from "../model/errors";
import type { SolveHooks } from "../model/solve-request";

/** An error as plain data, since neither JSON nor structured cloning keeps its class. */
interface PackedError {
  readonly kind: "cancelled" | "input" | "usage" | "expected" | "unexpected";
  readonly message: string;
  readonly input?: string;
  readonly stack?: string;
}

function packError(error: unknown): PackedError {
  const message = messageOf(error);
  if (error instanceof CancelledError) return { kind: "cancelled", message };
  if (error instanceof InputError) return { kind: "input", message, input: error.input };
  if (error instanceof UsageError) return { kind: "usage", message };
  if (error instanceof EdgewiseError) return { kind: "expected", message };
  return { kind: "unexpected", message, stack: error instanceof Error ? error.stack : undefined };
}

function unpackError({ kind, message, input = "", stack }: PackedError): Error {
  switch (kind) {
    case "cancelled":
      return new CancelledError();
    case "input":
      return new InputError(input, message);
    case "usage":
      return new UsageError(message);
    case "expected":
      return new EdgewiseError(message);
    case "unexpected":
      return Object.assign(new Error(message), stack && { stack });
  }
}

/** What one end answers: each call is a method from its parameters to its reply. */
type Calls<Self> = { [Name in keyof Self]: (params: never) => unknown };
export type ParamsOf<Call> = Call extends (params: infer Params) => unknown ? Params : never;
export type ReplyOf<Call> = Call extends (params: never) => infer Reply ? Reply : never;

/** Any call can be cancelled and can report progress. */
export type CallHooks = SolveHooks;

export type Handlers<Own> = {
  readonly [Name in keyof Own]: (
    params: ParamsOf<Own[Name]>,
    hooks: Required<CallHooks>,
  ) => ReplyOf<Own[Name]> | PromiseLike<ReplyOf<Own[Name]>>;
};

export type Message =
  | { type: "call"; id: number; name: string; params?: unknown }
  | { type: "cancel"; id: number }
  | { type: "progress"; id: number; fraction: number }
  | { type: "reply"; id: number; reply?: unknown }
  | { type: "error"; id: number; error: PackedError };

/** Checks what an untrusted end sends. Each method returns the checked value or throws. */
export interface Guard {
  params(name: string, params: unknown): unknown;
  reply(name: string, reply: unknown): unknown;
}

interface Pending extends CallHooks {
  readonly name: string;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

/** Each report is a message and a repaint, which in a window with no GPU takes a core from the solve. */
const PROGRESS_EVERY_MS = 250;

/** One end of a connection. It answers the `Own` calls and makes the `Other` calls. */
export class Peer<Own extends Calls<Own>, Other extends Calls<Other>> {
  private readonly pending = new Map<number, Pending>();
  private readonly answering = new Map<number, AbortController>();
  private lastId = 0;
  private closedBy?: Error;

  constructor(
    private readonly post: (message: Message) => unknown,
    private readonly handlers: Handlers<Own>,
    private readonly guard?: Guard,
  ) {}

  /** Rejects with the other end's error, or with a CancelledError as soon as the signal aborts. */
  call<Name extends keyof Other & string>(
    name: Name,
    params: ParamsOf<Other[Name]>,
    { signal, onProgress }: CallHooks = {},
  ): Promise<ReplyOf<Other[Name]>> {
    if (this.closedBy) return Promise.reject(this.closedBy);
    if (signal?.aborted) return Promise.reject(new CancelledError());
    const id = ++this.lastId;
    const cancel = (): void => {
      this.pending.get(id)?.reject(new CancelledError());
      this.send({ type: "cancel", id });
    };
    signal?.addEventListener("abort", cancel);
    return new Promise<ReplyOf<Other[Name]>>((resolve, reject) => {
      this.pending.set(id, { name, resolve, reject, onProgress });
      this.send({ type: "call", id, name, params });
    }).finally(() => {
      this.pending.delete(id);
      signal?.removeEventListener("abort", cancel);
    });
  }

  receive(message: Message): void {
    if (this.closedBy) return;
    if (message.type === "call") return void this.answer(message.id, message.name, message.params);
    if (message.type === "cancel") return this.answering.get(message.id)?.abort();
    const pending = this.pending.get(message.id);
    if (!pending) return;
    if (message.type === "progress") return pending.onProgress?.(message.fraction);
    if (message.type === "error") return pending.reject(unpackError(message.error));
    try {
      pending.resolve(this.guard ? this.guard.reply(pending.name, message.reply) : message.reply);
    } catch (error) {
      pending.reject(error);
    }
  }

  /** Ends every call in either direction, so that nothing waits on an end that is gone. */
  close(reason: Error = new CancelledError()): void {
    this.closedBy ??= reason;
    for (const pending of this.pending.values()) pending.reject(reason);
    for (const controller of this.answering.values()) controller.abort();
  }

  private send(message: Message): void {
    if (!this.closedBy) this.post(message);
  }

  private async answer(id: number, name: string, params: unknown): Promise<void> {
    const controller = new AbortController();
    this.answering.set(id, controller);
    let reportedAt = -Infinity;
    const onProgress = (fraction: number): void => {
      if (performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = performance.now();
      this.send({ type: "progress", id, fraction });
    };
    try {
      if (!Object.hasOwn(this.handlers, name)) throw new EdgewiseError(`There is no call "${name}".`);
      const checked = this.guard ? this.guard.params(name, params) : params;
      const reply = await this.handlers[name as keyof Own](checked as never, {
        signal: controller.signal,
        onProgress,
      });
      if (!controller.signal.aborted) this.send({ type: "reply", id, reply });
    } catch (error) {
      this.send({ type: "error", id, error: packError(error) });
    } finally {
      this.answering.delete(id);
    }
  }
}
