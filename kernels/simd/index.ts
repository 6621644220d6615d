// Every kernel is (args, begin, end, scratch): `args` points at 32-bit words, `begin` and `end` bound the
// rows or columns to do, and `scratch` belongs to the calling thread. Rows come in fours, as do columns:
// planes are padded so, and what lies in the padding never reaches a pixel.
export { discSum } from "./disc";
export { meanAlongColumns } from "./mean-columns";
export { meanAlongRows } from "./mean-rows";
export { resampleColumns, resampleRows } from "./resample";
export { scanColumns, scanRows } from "./scan";
export { nextSpan } from "./spans";
export { total } from "./total";
export { unpack } from "./unpack";
