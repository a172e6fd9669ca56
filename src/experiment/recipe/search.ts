// Tries the recipe's runs in order, until one converges.
import { minIndex } from "d3-array";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { MatrixFacts } from "../../numerics/linalg/sparse/facts.ts";
import type { Task } from "../../numerics/task.ts";
import { crowdOf, describeCrowd } from "../../numerics/toolkit/graphs/structural-rank.ts";
import type { RunSpec } from "../experiment.ts";
import { classOf } from "../openings.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { solveRun, type RunOptions, type RunOutcome } from "../running/solve-run.ts";
import { bareStep, stepsFor } from "./runs.ts";

export interface Attempt<Outcome = RunOutcome> {
  readonly run: RunSpec;
  /** Why it was taken. */
  readonly reason: string;
  readonly outcome: Outcome;
}

export interface Search<Outcome = RunOutcome> {
  readonly attempts: readonly Attempt<Outcome>[];
  /** The index of the attempt that has converged, which is the last, or else of the one with the least true residual. */
  readonly best: number;
  readonly isSolved: boolean;
  /** What shows that the matrix is structurally singular, if it is. */
  readonly singularity?: string;
}

export interface SearchOptions extends RunOptions {
  /** Hears of each run as it begins, with the number of those that may be needed. */
  readonly onRun?: (index: number, count: number, run: RunSpec) => void;
}

function groundsFor({ isHermitian, isComplex, hasOneSign, sign }: MatrixFacts): string {
  const symmetric = isComplex ? "Hermitian" : "symmetric";
  if (!isHermitian) return `A is not ${symmetric}.`;
  return hasOneSign
    ? `A is ${symmetric} with a ${sign > 0 ? "positive" : "negative"} diagonal, so the recipe treats it as definite.`
    : `A is ${symmetric}, and its diagonal shows that it is not definite.`;
}

/** For a square system. A run has converged only if `stop` holds when it is recomputed from its x. */
export function* findSolver(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  { onRun, ...options }: SearchOptions = {},
): Task<Search> {
  const [steps, attempts]: [ReturnType<typeof stepsFor>, Attempt[]] = [stepsFor(classOf(loaded.facts)), []];
  const crowd = yield* crowdOf(loaded.problem.matrix);
  const singularity = crowd && describeCrowd(crowd);
  for (const [index, { run, reason }] of steps.entries()) {
    onRun?.(index, steps.length, run);
    const earlier = attempts.map(({ outcome }) => outcome.status);
    const outcome = yield* solveRun(loaded, vectors, stop, run, options);
    attempts.push({ run, reason: `${index === 0 ? `${groundsFor(loaded.facts)} ` : ""}${reason(earlier)}`, outcome });
    if (outcome.status === "converged") return { attempts, best: index, isSolved: true, singularity };
    if (outcome.status !== "refused" || !run.preconditioner) continue;
    // The runs that are left all need a matching, and such a matrix has none.
    if (singularity) steps.length = index + 1;
    if (index === steps.length - 1 && earlier.every((status) => status === "refused")) steps.push(bareStep());
  }
  const best = minIndex(attempts, ({ outcome }) => (outcome.status === "refused" ? Infinity : outcome.trueResidual));
  return { attempts, best, isSolved: false, singularity };
}
