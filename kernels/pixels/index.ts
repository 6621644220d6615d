// The loops over pixels that run outside an engine. src/model/pixel-loops.ts gives them their memory, of which the
// first page is their own. A loop may read and write a vector past the end of its data.
export { deflateBlock, adler32 } from "./deflate";
export { countChanges, countFlying } from "./effect";
export { filterRows, unfilterRows } from "./png";
export { decode, quantise, sort, survey } from "./samples";
export { findSteps, sumErrors, sumRatios } from "./scoring";
