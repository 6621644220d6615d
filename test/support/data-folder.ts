import { resolve } from "node:path";

/** Apart from data.ts because the benchmarks need it without the test runner. */
export const dataFolder = resolve(process.env.EDGEWISE_DATA ?? "../shared/data");
