import { CancelledError, EdgewiseError, InputError, UsageError, messageOf } from "../core/errors";

/** An error as plain data, since neither JSON nor structured cloning keeps its class. */
export interface PackedError {
  readonly kind: "cancelled" | "input" | "usage" | "expected" | "unexpected";
  readonly message: string;
  readonly input?: string;
  readonly stack?: string;
}

export function packError(error: unknown): PackedError {
  const message = messageOf(error);
  if (error instanceof CancelledError) return { kind: "cancelled", message };
  if (error instanceof InputError) return { kind: "input", message, input: error.input };
  if (error instanceof UsageError) return { kind: "usage", message };
  if (error instanceof EdgewiseError) return { kind: "expected", message };
  return { kind: "unexpected", message, stack: error instanceof Error ? error.stack : undefined };
}

export function unpackError({ kind, message, input = "", stack }: PackedError): Error {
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
