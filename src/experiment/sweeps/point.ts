import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Status } from "../../numerics/core/iteration.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { allEigenvalues } from "../../numerics/core/spectra/exact.ts";
import { eigenvalueRatio } from "../../numerics/core/spectra/spectrum.ts";
import { System } from "../../numerics/core/system.ts";
import { unlessRefused } from "../../numerics/errors.ts";
import { imageUnder } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import { timesOf, type Billed, type Times } from "../costs.ts";
import type { RunSpec } from "../experiment.ts";
import { lookUp } from "../run-spec.ts";
import type { RunDesign } from "../running/design.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { solveRun, type RunOutcome } from "../running/solve-run.ts";
import { steadyTimes } from "../running/timing.ts";
import type { Watch } from "../time-left/watch.ts";

/** One run at one point of a sweep. It has its times if they were asked for. */
export interface Measured extends Billed {
  readonly status: Status;
  readonly iterations: number;
  /** Of the solves within its steps, if it has any. `work` includes what they did. */
  readonly innerIterations?: number;
  readonly trueResidual: number;
  readonly error?: number;
  /** max |λ| / min |λ| for the preconditioned matrix, if it was asked for and its eigenvalues can be had. */
  readonly kappa?: number;
  /** What `setupFlops` leaves out. */
  readonly uncounted?: readonly string[];
}

/** What takes more than the run itself. */
export interface Extras {
  readonly withKappa?: boolean;
  readonly isTimed?: boolean;
}

export function* measureRun(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  { withKappa, isTimed }: Extras,
  watch?: Watch,
): Task<Measured> {
  const outcome = yield* solveRun(loaded, vectors, stop, run, { watch });
  const { design } = outcome;
  const { isPicturedIndirectly, base } = lookUp(run, loaded.catalogue);
  const hasKappa = withKappa && design && !isPicturedIndirectly;
  const kappa = hasKappa ? yield* unlessRefused(kappaOf(loaded.system, base, design)) : undefined;
  return { ...measuredOf(outcome, kappa), ...(isTimed && (yield* steadyTimes(loaded, vectors, stop, run, outcome))) };
}

function measuredOf(outcome: RunOutcome, kappa?: number): Measured {
  const { status, history, work, trueResidual, error, inner, design, memory } = outcome;
  return {
    status,
    iterations: history.residuals.length - 1,
    ...(inner[0] && { innerIterations: inner[0].iterations }),
    work,
    trueResidual,
    kappa,
    ...(error !== undefined && { error }),
    setupFlops: design?.setup.flops ?? 0,
    ...(design?.uncounted.length && { uncounted: design.uncounted }),
    ...(design?.figures.fill !== undefined && { fill: design.figures.fill }),
    memory,
  };
}

/** One run on one grid, with all that it cost. */
export type Timed = Measured & Times & { readonly message: string; readonly unknowns: number };

/** Without `isSteady`, the times are those of a single run. */
export function* timeRun(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  isSteady: boolean,
): Task<Timed> {
  const outcome = yield* solveRun(loaded, vectors, stop, run);
  const times = isSteady ? yield* steadyTimes(loaded, vectors, stop, run, outcome) : timesOf(outcome);
  return { ...measuredOf(outcome), ...times, message: outcome.message, unknowns: loaded.problem.matrix.cols };
}

function* kappaOf(system: System, base: Spec | undefined, { polynomial }: RunDesign): Task<number | undefined> {
  const points = yield* system.with(base, allEigenvalues);
  const mapped = polynomial && (yield* imageUnder(system.backend, polynomial, points));
  const kappa = eigenvalueRatio(mapped ?? points);
  return Number.isFinite(kappa) ? kappa : undefined;
}
