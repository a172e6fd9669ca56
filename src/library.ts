// All that the package exports. It must stay compatible, so it stays small.
import { CATALOGUE } from "./experiment/catalogue.ts";
import { inMemory } from "./experiment/recipe/in-memory.ts";
import { solve as solveWith } from "./experiment/recipe/solve.ts";
import type { ProblemResult, Result, RunResult, Solution } from "./experiment/result.ts";
import { run as runWith } from "./experiment/run.ts";
import type { Measure } from "./numerics/core/measures.ts";
import type { RunSpec, Spec } from "./numerics/core/parameters.ts";
import { InputError } from "./numerics/errors.ts";
import type { Csr } from "./numerics/linalg/sparse/csr.ts";
import type { Values } from "./numerics/linalg/values.ts";
import { finish } from "./numerics/task.ts";
import * as readers from "./matrix-files/read.ts";
import { inlineBackend } from "./threads/backend.ts";
import { pack } from "./threads/parcel.ts";
import { withThread } from "./threads/thread.ts";

export { InputError };
export type { Csr, Measure, ProblemResult, Result, RunResult, RunSpec, Spec, Values };

/** An experiment file, as a value. */
export interface Experiment {
  readonly version: 1;
  readonly problem: Spec;
  readonly rhs?: Spec;
  readonly x0?: Spec;
  readonly stop?: { readonly tolerance?: number; readonly maxIterations?: number; readonly criterion?: Measure };
  readonly runs: readonly RunSpec[];
  readonly files?: Readonly<Record<string, string | { readonly base64: string }>>;
  /** The SHA-256 that a file from `readFile` must have, by its path. */
  readonly fingerprints?: Readonly<Record<string, string>>;
  readonly view?: Readonly<Record<string, unknown>>;
}

export interface RunOptions {
  /** Gives the content of a file that the experiment names and does not carry. */
  readonly readFile?: (path: string) => Uint8Array | string;
  /** Include each run's x. */
  readonly solution?: boolean;
  /** Further measures to record at every step. */
  readonly curves?: readonly Measure[];
}

/** Validates an experiment and runs it, on the calling thread. Bad input throws an `InputError`; a run that fails has a status. */
export function run(experiment: Experiment, { readFile, solution, curves }: RunOptions = {}): Result {
  return runWith(experiment, { backend: inlineBackend(), files: readFile && { read: readFile }, solution, curves });
}

const THREAD = "./thread.js";

/** The same in a worker, which `signal` ends. Only this runs the methods `own`, since only a worker can be stopped. */
export async function runAsync(
  experiment: Experiment,
  { readFile, solution, curves, signal }: RunOptions & { readonly signal?: AbortSignal } = {},
): Promise<Result> {
  const input = { ...pack(experiment, readFile && { read: readFile }), solution, curves };
  return withThread(new URL(THREAD, import.meta.url), (thread) => thread.do("run", input, { signal }));
}

export interface SolveOptions {
  /** Numbers, what `readVector` returns, or a file's text or bytes. Without it, the matrix's own, or a random one. */
  readonly rhs?: ArrayLike<number> | Values | string;
  /** Of ‖b − Ax‖ / ‖b‖. */
  readonly tolerance?: number;
  /** Include each run's x, as `run` does. */
  readonly solution?: boolean;
}

export interface SolveResult extends Solution {
  /** Absent unless a run has converged. */
  readonly x?: Values;
  /** It repeats the runs, and carries the system as text, which is written when this is read. */
  readonly experiment: Experiment;
}

/** Tries runs on a square system until one converges. It takes what `readMatrix` returns, a matrix, or a file's content. */
export function solve(
  system: { readonly matrix: Csr; readonly rhs?: Values } | Csr | Uint8Array | string,
  { rhs, tolerance, solution }: SolveOptions = {},
): SolveResult {
  const given = inMemory(system, rhs);
  const { result, experiment, x } = solveWith(given, { backend: inlineBackend(), tolerance, solution });
  return {
    ...result,
    x,
    get experiment() {
      return { ...experiment, files: given.files() } as Experiment;
    },
  };
}

/** Something that an experiment can name. */
export interface Method {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  readonly parameters: Readonly<
    Record<string, { readonly kind: string; readonly label: string; readonly default?: unknown }>
  >;
}

/** Only the data, so that nothing comes to rely on how a method is built. */
function listed({ all }: { all: readonly Method[] }): readonly Method[] {
  return all.map(
    ({ id, name, summary, parameters }) => JSON.parse(JSON.stringify({ id, name, summary, parameters })) as Method,
  );
}

export const problems: readonly Method[] = listed(CATALOGUE.problems);
export const solvers: readonly Method[] = listed(CATALOGUE.solvers);
export const preconditioners: readonly Method[] = listed(CATALOGUE.preconditioners);

/** Reads a matrix in any format that the lab opens, with the right-hand side that came with it. Errors begin with `name`. */
export function readMatrix(content: Uint8Array | string, name = "matrix"): { matrix: Csr; rhs?: Values } {
  const { matrix, rhs } = finish(readers.readMatrix(content, name));
  return { matrix, rhs };
}

export function readVector(content: Uint8Array | string, name = "vector"): Values {
  return finish(readers.readVector(content, name));
}
