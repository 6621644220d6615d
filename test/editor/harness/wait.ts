import { setTimeout as sleep } from "node:timers/promises";
import { PATIENCE_MS } from "./patience.mjs";

/** Polls until `probe` gives something truthy. A probe that throws is tried again. */
export async function waitFor<Value>(what: string, probe: () => Value, timeoutMs = PATIENCE_MS) {
  const deadline = Date.now() + timeoutMs;
  let cause: unknown;
  do {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await sleep(100);
  } while (Date.now() < deadline);
  throw new Error(`Waited ${timeoutMs / 1000} s for ${what}.`, { cause });
}
