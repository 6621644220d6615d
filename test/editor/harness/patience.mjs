/** Long, because a loaded machine is slow; a passing test never waits it out. */
export const PATIENCE_MS = Number(process.env.EDGEWISE_PATIENCE_MS ?? 90_000);
