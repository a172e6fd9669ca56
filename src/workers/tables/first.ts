// What the first screen asks for.
import type { Times } from "../../experiment/costs.ts";
import { designOf, type RunDesign } from "../../experiment/running/design.ts";
import { patternOf } from "../../experiment/running/pictures.ts";
import { solveRun, type RunOutcome } from "../../experiment/running/solve-run.ts";
import { residualOf, summariseSpectrum, type SpectrumSummary } from "../../experiment/running/spectra.ts";
import { summaryOf, type ProblemSummary } from "../../experiment/running/summary.ts";
import type { Watch } from "../../experiment/time-left/watch.ts";
import type { History } from "../../numerics/core/driver/history.ts";
import type { Measure } from "../../numerics/core/measures.ts";
import type { RunSpec, Spec } from "../../numerics/core/parameters.ts";
import type { Raster } from "../../numerics/core/picture.ts";
import { givenMatrix } from "../../numerics/core/problem.ts";
import { gainOn } from "../../numerics/core/spectra/gain.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import { imageUnder, type Polynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { OfRun, OfSystem, Tell } from "../inputs.ts";
import { sampleCurve, type Curve, type CurveRequest } from "../sampling.ts";
import type { Desk } from "./desk.ts";

export interface SolvedRun extends Omit<RunOutcome, "x"> {
  /** ‖R(A) r₀‖/‖r₀‖ for a polynomial preconditioner on a matrix that is not normal. */
  readonly gain?: number;
}

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function firstJobs({ on, evaluate, backend }: Desk) {
  return {
    problem: ({ source }: OfSystem, report: Tell<number>, watch?: Watch): Task<ProblemSummary> =>
      on(source, summaryOf, { onProgress: (share) => (watch?.reading(share), report(share)), watch }),

    pattern: ({ source }: OfSystem): Task<Raster> => on(source, ({ problem }) => patternOf(givenMatrix(problem))),

    spectrum: ({ source, base }: OfSystem<{ base?: Spec }>, report: Tell<SpectrumSummary>): Task<SpectrumSummary> =>
      on(source, (loaded, { b, x0 }) =>
        loaded.system.with(base, function* (preconditioned) {
          return yield* summariseSpectrum(preconditioned, yield* residualOf(loaded.problem, b, x0), report);
        }),
      ),

    design: ({ source, run }: OfSystem<{ run: RunSpec }>): Task<RunDesign> =>
      on(source, (loaded) => designOf(loaded, run)),

    solve: (
      { source, stop, run, curves }: OfRun<{ curves: readonly Measure[] }>,
      report: Tell<History & { readonly times: Times }>,
      watch?: Watch,
    ): Task<SolvedRun> =>
      on(source, function* (loaded, vectors) {
        const onStart = (history: History, soFar: () => Times): void =>
          report({
            ...history,
            // It is read as each report is sent.
            get times() {
              return soFar();
            },
          });
        const options = { curves, isRecorded: true, onStart, watch };
        const { x: _, further: __, ...solved } = yield* solveRun(loaded, vectors, stop, run, options);
        if (loaded.facts.isNormal || !solved.design?.polynomial || solved.history.residuals.length === 1) return solved;
        const r0 = yield* residualOf(loaded.problem, vectors.b, vectors.x0);
        const { gain } = yield* loaded.system.with(run.preconditioner, ({ system, plan }) => gainOn(system, plan, r0));
        return { ...solved, gain };
      }),

    /** λ p(λ) at given points. */
    *image({ polynomial, points }: { polynomial: Polynomial; points: Values }): Task<Values> {
      return yield* imageUnder(backend, polynomial, points);
    },

    curve: (input: CurveRequest): Task<Curve> => sampleCurve(evaluate, input),
  };
}
