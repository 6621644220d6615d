import type { Message } from "../../protocol/peer";

function buffersIn(value: unknown, depth: number): ArrayBuffer[] {
  // A view of part of a buffer may be Node's shared pool, which must stay.
  if (ArrayBuffer.isView(value))
    return value.byteLength === value.buffer.byteLength ? [value.buffer as ArrayBuffer] : [];
  if (depth === 0 || typeof value !== "object" || value === null) return [];
  return Object.values(value).flatMap((inner) => buffersIn(inner, depth - 1));
}

/** Pixels and bytes move between the threads without a copy, so the sender gives them up. */
export function transferablesOf(message: Message): ArrayBuffer[] {
  return buffersIn(message, 3);
}
