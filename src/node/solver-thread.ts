import { workerData } from "node:worker_threads";
import { Runner, type RunnerSetup } from "../engines/cpu/runner";

new Runner(workerData as RunnerSetup).serve();
