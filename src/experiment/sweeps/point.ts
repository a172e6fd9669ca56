import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Status } from "../../numerics/core/iteration.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { allEigenvalues } from "../../numerics/core/spectra/exact.ts";
import { eigenvalueRatio } from "../../numerics/core/spectra/spectrum.ts";
import { System } from "../../numerics/core/system.ts";
import { unlessRefused } from "../../numerics/errors.ts";
import type { Work } from "../../numerics/linalg/work.ts";
import { imageUnder } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { RunSpec } from "../experiment.ts";
import { lookUp } from "../run-spec.ts";
import type { RunDesign } from "../running/design.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { solveRun } from "../running/solve-run.ts";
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
  const { status, history, work, trueResidual, error, design, inner } = outcome;
  const { isPicturedIndirectly, base } = lookUp(run, loaded.catalogue);
  const hasKappa = withKappa && design && !isPicturedIndirectly;
  const kappa = hasKappa ? yield* unlessRefused(kappaOf(loaded.system, base, design)) : undefined;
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

function* kappaOf(system: System, base: Spec | undefined, { polynomial }: RunDesign): Task<number | undefined> {
  const points = yield* system.with(base, allEigenvalues);
  const mapped = polynomial && (yield* imageUnder(system.backend, polynomial, points));
  const kappa = eigenvalueRatio(mapped ?? points);
  return Number.isFinite(kappa) ? kappa : undefined;
}
