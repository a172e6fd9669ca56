import { run } from "../../src/experiment/run.ts";
import { backends } from "./backends.ts";

/** Runs an experiment, which may leave out its version, on the wasm kernels unless told otherwise. */
export function runExperiment(experiment, options = {}) {
  return run({ version: 1, ...experiment }, { backend: backends.wasm, ...options });
}
