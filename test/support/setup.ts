import { types } from "node:util";
import { expect } from "vitest";

/** As Vitest's own comparison, which takes a second for a small picture. Arrays that differ are still left to it. */
function sameSamples(a, b) {
  const areAlike = types.isTypedArray(a) && a.constructor === b?.constructor && a.length === b.length;
  return (areAlike && a.every((value, i) => Object.is(value, b[i]))) || undefined;
}

expect.addEqualityTesters([sameSamples]);
