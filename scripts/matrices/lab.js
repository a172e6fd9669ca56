// The lab's own sources, for the checks of matrix files.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";
import { buildKernels } from "../build-kernels.js";

/** Node cannot run the TypeScript itself. One import for all keeps a single copy of each error class. */
async function importSources(paths) {
  const files = paths.map((path) => fileURLToPath(new URL(`../../src/${path}.ts`, import.meta.url)));
  const code = files.map((file) => `export * from ${JSON.stringify(file)};`).join("\n");
  const name = "virtual:sources";
  const plugin = { name, resolveId: (id) => (id === name ? id : null), load: (id) => (id === name ? code : null) };
  return (await runnerImport(name, { plugins: [plugin], logLevel: "error" })).module;
}

export const lab = await importSources([
  "experiment/catalogue",
  "experiment/openings",
  "experiment/recipe/runs",
  "experiment/run",
  "experiment/schema/read",
  "experiment/running/design",
  "experiment/running/files",
  "experiment/running/loaded-problem",
  "experiment/running/summary",
  "numerics/core/spectra/definiteness",
  "numerics/core/spectra/estimates",
  "numerics/core/spectra/exact",
  "numerics/errors",
  "numerics/linalg/kernels/wasm",
  "numerics/linalg/sparse/csr",
  "numerics/linalg/sparse/sizes",
  "numerics/linalg/values",
  "numerics/task",
  "numerics/toolkit/balancing/balance",
]);
export const backend = lab.wasmBackend(await WebAssembly.compile(readFileSync(await buildKernels())));

/** Prints a figure beside its reference value, and throws if they are further apart than allowed. */
export function compare(what, found, expected, allowed) {
  if (expected === undefined) return;
  console.log(`  ${what}: ${Number(found.toPrecision(8))}, against ${expected}`);
  if (!(Math.abs(found - expected) <= allowed)) throw new Error(`${what} is off.`);
}

export function compareWithin(what, found, [least, most]) {
  const short = (number) => Number(number.toPrecision(4));
  console.log(`  ${what}: ${short(found)}, against ${short(least)} to ${short(most)}`);
  if (!(found >= least && found <= most)) throw new Error(`${what} is off.`);
}

/** The name by which a matrix is known to have reference values. */
export const nameOf = ({ path }) => basename(path).split(".")[0].toLowerCase();

/** The result of a task on a problem that is loaded for it. */
export function withLoaded(problem, host, task) {
  const loaded = lab.finish(lab.LoadedProblem.load(problem, host));
  try {
    return lab.finish(task(loaded));
  } finally {
    loaded.release();
  }
}
