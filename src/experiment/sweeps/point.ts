import { least, mean, sum } from "d3-array";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Status } from "../../numerics/core/iteration.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { allEigenvalues } from "../../numerics/core/spectra/exact.ts";
import { eigenvalueRatio } from "../../numerics/core/spectra/spectrum.ts";
import { System } from "../../numerics/core/system.ts";
import { unlessRefused } from "../../numerics/errors.ts";
import type { Work } from "../../numerics/linalg/work.ts";
import { imageUnder } from "../../numerics/polynomials/polynomial.ts";
import { Stopwatch } from "../../numerics/stopwatch.ts";
import type { Task } from "../../numerics/task.ts";
import type { RunSpec } from "../experiment.ts";
import { lookUp } from "../run-spec.ts";
import type { RunDesign } from "../running/design.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { solveRun, type RunOutcome } from "../running/solve-run.ts";
import type { Watch } from "../time-left/watch.ts";

/** One run at one point of a sweep. */
export interface Measured {
  readonly status: Status;
  readonly iterations: number;
  /** Of the solves within its steps, if it has any. `work` includes what they did. */
  readonly innerIterations?: number;
  readonly work: Work;
  readonly trueResidual: number;
  readonly error?: number;
  /** max |λ| / min |λ| for the preconditioned matrix, if it was asked for and its eigenvalues can be had. */
  readonly kappa?: number;
}

export function* measureRun(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  withKappa: boolean,
  watch?: Watch,
): Task<Measured> {
  const outcome = yield* solveRun(loaded, vectors, stop, run, { watch });
  const { design } = outcome;
  const { isPicturedIndirectly, base } = lookUp(run, loaded.catalogue);
  const hasKappa = withKappa && design && !isPicturedIndirectly;
  const kappa = hasKappa ? yield* unlessRefused(kappaOf(loaded.system, base, design)) : undefined;
  return measuredOf(outcome, kappa);
}

function measuredOf({ status, history, work, trueResidual, error, inner }: RunOutcome, kappa?: number): Measured {
  return {
    status,
    iterations: history.residuals.length - 1,
    ...(inner[0] && { innerIterations: inner[0].iterations }),
    work,
    trueResidual,
    kappa,
    ...(error !== undefined && { error }),
  };
}

/** One run on one grid, with all that it cost. */
export interface Timed extends Measured {
  readonly message: string;
  readonly unknowns: number;
  readonly setupFlops: number;
  readonly seconds: number;
  readonly setupSeconds: number;
}

export function* timeRun(loaded: LoadedProblem, vectors: Vectors, stop: Stop, run: RunSpec): Task<Timed> {
  const timer = new Stopwatch();
  const outcome = yield* solveRun(loaded, vectors, stop, run, { timer });
  const [{ message, design, setupSeconds }, { seconds }] = [outcome, timer];
  const [unknowns, setupFlops] = [loaded.problem.matrix.cols, design?.setup.flops ?? 0];
  return { ...measuredOf(outcome), message, unknowns, setupFlops, seconds, setupSeconds };
}

/** A browser's clock is coarse, so a batch of runs lasts at least this many seconds, unless it has `MOST_RUNS`. */
const BATCH = 0.015;
const [BATCHES, MOST_RUNS] = [3, 40];

export const secondsOf = ({ seconds, setupSeconds }: Timed): number => seconds + setupSeconds;

/** The mean times in the quickest of a few batches. Other programs, and code that is yet to be compiled, only add time. */
export function* repeated(time: () => Task<Timed>): Task<Timed> {
  const means: Timed[] = [];
  while (means.length < BATCHES) {
    const runs: Timed[] = [];
    while (sum(runs, secondsOf) < BATCH && runs.length < MOST_RUNS) runs.push(yield* time());
    const [seconds, setupSeconds] = [mean(runs, (run) => run.seconds)!, mean(runs, (run) => run.setupSeconds)!];
    means.push({ ...runs[0], seconds, setupSeconds });
  }
  return least(means, secondsOf)!;
}

function* kappaOf(system: System, base: Spec | undefined, { polynomial }: RunDesign): Task<number | undefined> {
  const points = yield* system.with(base, allEigenvalues);
  const mapped = polynomial && (yield* imageUnder(system.backend, polynomial, points));
  const kappa = eigenvalueRatio(mapped ?? points);
  return Number.isFinite(kappa) ? kappa : undefined;
}
