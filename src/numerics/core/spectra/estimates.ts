import { hessenbergEigenvalues } from "../../linalg/dense/hessenberg.ts";
import { tridiagonalEigenvalues } from "../../linalg/dense/tridiagonal.ts";
import type { Column } from "../../linalg/krylov/gram-schmidt.ts";
import type { Values } from "../../linalg/values.ts";
import { addWork, type Work } from "../../linalg/work.ts";
import { Stopwatch } from "../../stopwatch.ts";
import type { Task } from "../../task.ts";
import type { Plan } from "../plan.ts";
import type { Preconditioned, System } from "../system.ts";
import { arnoldi, hessenbergOf, type Hessenberg } from "./arnoldi.ts";
import { lanczos } from "./lanczos.ts";
import { areEnough, type Spectrum } from "./spectrum.ts";

/** Ritz values from Lanczos, ascending. An eigenvalue lies within `errors[i]` of `values[i]`. */
export interface LanczosEstimate {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  readonly work: Work;
}

/** A picture's Arnoldi basis stays within this many entries. */
const PICTURE_ENTRIES = 2e7;

/** The Arnoldi steps that a picture of this system can afford. */
export function stepsForPicture({ matrix }: System, most: number): number {
  return Math.min(most, Math.ceil(PICTURE_ENTRIES / matrix.rows));
}

/** Ritz values, to show where the eigenvalues cannot be had. */
export function* ritzSpectrum(preconditioned: Preconditioned): Task<Spectrum> {
  const estimate = yield* lanczosEstimate(preconditioned, 100, showsEnough);
  if (estimate) return { source: "ritz", isNormal: true, values: { re: estimate.values } };
  const { system, plan } = preconditioned;
  const isNormal = system.facts.isNormal && plan.known?.image !== undefined;
  return { source: "ritz", isNormal, values: yield* ritzValues(preconditioned, stepsForPicture(system, 60)) };
}

/** A narrow spectrum, such as that under a cycle of multigrid, is known long before the most steps. */
function* showsEnough(diagonal: readonly number[], offDiagonal: readonly number[]): Task<boolean> {
  return [30, 50].includes(diagonal.length) && areEnough({ re: yield* tridiagonalEigenvalues(diagonal, offDiagonal) });
}

/** Undefined unless A is Hermitian and M is definite. */
export function* lanczosEstimate(
  preconditioned: Preconditioned,
  steps: number,
  isDone?: typeof showsEnough,
): Task<LanczosEstimate | undefined> {
  const { system, plan, isHermitian, work } = preconditioned;
  if (!isHermitian) return undefined;
  const estimate = yield* system.once(`lanczos ${isDone ? "up to " : ""}${steps}`, function* () {
    const T = yield* lanczos(system, plan, steps, isDone);
    if (!T) return undefined;
    const m = T.diagonal.length;
    const last = new Float64Array(m).fill(T.offDiagonal[m - 1], m - 1);
    const values = yield* tridiagonalEigenvalues(T.diagonal, T.offDiagonal, [last]);
    return { values, errors: last.map(Math.abs), work: T.work };
  });
  if (estimate) addWork(work, estimate.work);
  return estimate;
}

/** The longest process so far for each plan. A drag of the degree takes its leading columns. */
const longest = new WeakMap<Plan, Hessenberg & { readonly seed: number; readonly stopwatch: Stopwatch }>();

/** The columns of the Hessenberg matrix: fewer than `steps` if the Krylov space ends. */
export function* arnoldiEstimate(
  { system, plan, work }: Preconditioned,
  steps: number,
  seed: number,
): Task<readonly Column[]> {
  let process = longest.get(plan);
  if (process?.seed !== seed || (process.columns.length < steps && !process.columns.at(-1)?.isLast)) {
    const stopwatch = new Stopwatch();
    process = { ...system.keep(yield* stopwatch.time(arnoldi(system, plan, steps, seed))), seed, stopwatch };
    longest.set(plan, process);
  }
  process.stopwatch.charge();
  const columns = process.columns.slice(0, steps);
  addWork(work, process.work[columns.length - 1]);
  return columns;
}

export function* ritzValues(preconditioned: Preconditioned, steps: number): Task<Values> {
  return yield* hessenbergEigenvalues(hessenbergOf(yield* arnoldiEstimate(preconditioned, steps, 1)));
}
