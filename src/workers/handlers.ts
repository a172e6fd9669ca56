import { CATALOGUE } from "../experiment/catalogue.ts";
import type { Times } from "../experiment/costs.ts";
import type { Experiment, Setting } from "../experiment/experiment.ts";
import { choicesOf, type MatrixFiles } from "../experiment/file-sources.ts";
import type { Character } from "../experiment/openings.ts";
import { reportOn, type Report } from "../experiment/recipe/report.ts";
import { findRemedy, type Patient, type Tried } from "../experiment/remedies/search.ts";
import { chosenPolynomial } from "../experiment/running/chosen-polynomial.ts";
import { designOf, type RunDesign } from "../experiment/running/design.ts";
import { estimatedEdges, exactEdges, type SeenMatrix } from "../experiment/running/edges.ts";
import { exactSolution } from "../experiment/running/exact-solution.ts";
import { factorEntries, factorPicture, type FactorPicture, type Window } from "../experiment/running/factor-picture.ts";
import { carriedFile } from "../experiment/running/files.ts";
import type { LoadedProblem, Vectors } from "../experiment/running/loaded-problem.ts";
import { solveTwin, type Twin, type TwinRequest } from "../experiment/running/normal-twin.ts";
import { pathOf, type Path } from "../experiment/running/path.ts";
import { componentsOf, fieldOf, forTable, gridOf, patternOf, type Components } from "../experiment/running/pictures.ts";
import { levelSpectrum, smoothingOnLevel, type LevelSpectrum, type OnLevel } from "../experiment/running/smoothing.ts";
import { solveRun, type RunOutcome } from "../experiment/running/solve-run.ts";
import { residualOf, summariseSpectrum, type SpectrumSummary } from "../experiment/running/spectra.ts";
import {
  errorAt,
  groupsOn,
  stagesOf,
  startOf,
  type CycleStart,
  type Groups,
  type Stages,
} from "../experiment/running/stages.ts";
import { summaryOf, type ProblemSummary } from "../experiment/running/summary.ts";
import { Workbench } from "../experiment/running/workbench.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import type { exportAs, Exported } from "../experiment/scripts/export.ts";
import type { Target } from "../experiment/scripts/targets.ts";
import { measureRun, timeRun, type Extras, type Measured, type Timed } from "../experiment/sweeps/point.ts";
import { experimentAt, pointsOf, type SweepAxis } from "../experiment/sweeps/sweep.ts";
import type { Watch } from "../experiment/time-left/watch.ts";
import { Ambiguity, type Choice } from "../matrix-files/readings.ts";
import { quote } from "../matrix-files/text.ts";
import { interpreter, type Script } from "../numerics/core/code/script.ts";
import type { History } from "../numerics/core/driver/history.ts";
import { replay, type Recording } from "../numerics/core/driver/replay.ts";
import type { Measure } from "../numerics/core/measures.ts";
import type { RunSpec, Spec } from "../numerics/core/parameters.ts";
import type { Raster, VectorPicture } from "../numerics/core/picture.ts";
import { givenMatrix, inGivenOrder, truthOf } from "../numerics/core/problem.ts";
import { gainOn } from "../numerics/core/spectra/gain.ts";
import { filterOf, type Term } from "../numerics/core/theory.ts";
import { InputError, Refusal } from "../numerics/errors.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import type { Csr } from "../numerics/linalg/sparse/csr.ts";
import { difference, type Values } from "../numerics/linalg/values.ts";
import { evaluatePolynomial, imageUnder, type Polynomial } from "../numerics/polynomials/polynomial.ts";
import { fitOf, type Fit } from "../numerics/preconditioners/cyclic-reduction/fit.ts";
import type { Task } from "../numerics/task.ts";
import type { Edges } from "../numerics/theory/non-normal/field-of-values.ts";
import { ritzHistory, ritzValuesAt, type RitzValues } from "../numerics/theory/ritz-history.ts";
import type { Contour, Plane } from "./contours.ts";
import type { AtStep, OfRun, OfSystem, Source, Tell } from "./inputs.ts";
import { sampleField, samplePseudospectra, type FieldOfValues, type FieldRequest } from "./non-normal.ts";
import { sampleContours, sampleCurve, type Curve, type CurveRequest, type Subject } from "./sampling.ts";

type OfField = AtStep<{ field: "iterate" | "error" | "residual" }>;

type OfCycle<More = unknown> = OfSystem<{ preconditioner: Spec; start: CycleStart } & More>;

/** Every `parts`-th point of a sweep of one run, from `part`. */
interface SweepPart {
  readonly experiment: Experiment;
  readonly run: number;
  readonly axes: readonly SweepAxis[];
  readonly extras: Extras;
  readonly part: number;
  readonly parts: number;
}

interface Failed extends Pick<Patient, "outcome"> {
  readonly character: Character | undefined;
}

/** By the index of a point. One that is no valid experiment has the reason. */
type Measurements = ReadonlyMap<number, Measured | string>;

export interface SolvedRun extends Omit<RunOutcome, "x"> {
  /** ‖R(A) r₀‖/‖r₀‖ for a polynomial preconditioner on a matrix that is not normal. */
  readonly gain?: number;
}

interface Host extends Required<Pick<MatrixFiles, "readers">> {
  readonly bytesOf: (blob: Blob) => Uint8Array;
  readonly exporter: () => Task<{ exportAs: typeof exportAs }>;
}

interface Use {
  readonly setting?: Setting;
  readonly bench?: Workbench;
  readonly onProgress?: (fraction: number) => void;
  readonly watch?: Watch;
}

export type Handlers = ReturnType<typeof createHandlers>;

/** Every kind of job. */
// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function createHandlers(backend: Backend, { bytesOf, readers, exporter }: Host, catalogue = CATALOGUE) {
  const { solvers } = catalogue;
  const workbench = new Workbench();

  function on<T>(
    source: Source,
    action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>,
    { setting = source, bench = workbench, onProgress, watch }: Use = {},
  ): Task<T> {
    function read(path: string): Uint8Array {
      if (!Object.hasOwn(source.files, path)) throw new InputError(`The file ${quote(path)} is not in this browser.`);
      return bytesOf(source.files[path].blob);
    }
    const stamps = Object.fromEntries(Object.entries(source.files).map(([path, { stamp }]) => [path, stamp]));
    const files: MatrixFiles = { read, onProgress, readers };
    return bench.use(setting, { backend, catalogue, files }, stamps, action, watch);
  }

  /** No iterate is kept, so this solves again up to the step. */
  function* iterateAt(
    loaded: LoadedProblem,
    vectors: Vectors,
    { stop, run, step }: AtStep,
    watch?: Watch,
  ): Task<Values> {
    return (yield* solveRun(loaded, vectors, { ...stop, maxIterations: step }, run, { watch })).x;
  }

  function* vectorAt(loaded: LoadedProblem, vectors: Vectors, input: OfField, watch?: Watch): Task<Values> {
    const x = yield* iterateAt(loaded, vectors, input, watch);
    const { problem } = loaded.system;
    if (input.field === "iterate") return inGivenOrder(problem, x);
    const values =
      input.field === "error"
        ? difference(yield* exactSolution(loaded, vectors), x)
        : yield* residualOf(problem, vectors.b, x);
    return inGivenOrder(problem, values);
  }

  function evaluate(subject: Subject, points: Values): Task<Values> {
    if ("polynomial" in subject) return evaluatePolynomial(backend, subject.polynomial, points);
    if ("recording" in subject) return replay(backend, solvers, subject.recording, subject.step, points);
    const { source, run, residuals, step } = subject;
    return on(source, ({ system }, { b, x0 }) =>
      system.with(run.preconditioner, function* (preconditioned) {
        const first = { script: run.solver as Spec & Script, b, x0, residuals: residuals.slice(0, step + 1) };
        return yield* (yield* interpreter()).secondRun(first, preconditioned, points);
      }),
    );
  }

  return {
    problem: ({ source }: OfSystem, report: Tell<number>, watch?: Watch): Task<ProblemSummary> =>
      on(source, summaryOf, { onProgress: (share) => (watch?.reading(share), report(share)), watch }),

    /** The readings that fit the matrix's file, whether or not one of them is taken by itself. */
    *readings({ source }: OfSystem): Task<readonly Choice<string>[]> {
      try {
        return yield* on(source, function* ({ problem }) {
          return choicesOf(problem);
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return error instanceof Ambiguity ? error.choices : [];
      }
    },

    pattern: ({ source }: OfSystem): Task<Raster> => on(source, ({ problem }) => patternOf(givenMatrix(problem))),

    /** For a table, so their number is limited. */
    entries: ({ source }: OfSystem): Task<Csr> =>
      on(source, function* ({ problem }) {
        return forTable(givenMatrix(problem));
      }),

    factor: (input: OfSystem<{ preconditioner: Spec; window: Window }>): Task<FactorPicture | null> =>
      on(input.source, ({ system }) => factorPicture(system, input.preconditioner, input.window)),

    "factor-entries": ({
      source,
      preconditioner,
    }: OfSystem<{ preconditioner: Spec }>): ReturnType<typeof factorEntries> =>
      on(source, ({ system }) => system.with(preconditioner, factorEntries)),

    spectrum: ({ source, base }: OfSystem<{ base?: Spec }>, report: Tell<SpectrumSummary>): Task<SpectrumSummary> =>
      on(source, (loaded, { b, x0 }) =>
        loaded.system.with(base, function* (preconditioned) {
          return yield* summariseSpectrum(preconditioned, yield* residualOf(loaded.problem, b, x0), report);
        }),
      ),

    "level-spectrum": (input: OfSystem<OnLevel & { base?: Spec }>, report: Tell<LevelSpectrum>): Task<LevelSpectrum> =>
      on(input.source, ({ system }) => levelSpectrum(system, input, input.base, report)),

    smoothing: (input: OfSystem<OnLevel>): Task<number | null> =>
      on(input.source, ({ system }) => smoothingOnLevel(system, input)),

    design: ({ source, run }: OfSystem<{ run: RunSpec }>): Task<RunDesign> =>
      on(source, (loaded) => designOf(loaded, run)),

    roots: ({ source, preconditioner }: OfSystem<{ preconditioner: Spec }>): Task<Values> =>
      on(source, (loaded) => loaded.system.with(preconditioner, ({ plan }) => plan.design!.roots())),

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

    /** A run again, for times that can be compared. */
    retimed: ({ source, stop, run }: OfRun): Task<Timed> =>
      on(source, (loaded, vectors) => timeRun(loaded, vectors, stop, run, true)),

    twin: (request: TwinRequest): Task<Twin> => solveTwin(request, { backend, catalogue }),

    /** Null if none was found. */
    remedy: ({ source, stop, run, outcome, character }: OfRun<Failed>): Task<Tried | null> =>
      on(source, (loaded) => {
        const { problem, rhs, x0 } = source;
        const experiment = { version: 1, problem, rhs, x0, stop, runs: [run], view: {} } as const;
        const lend: Patient["lend"] = (setting, action) => on(source, action, { setting });
        return findRemedy({ experiment, outcome, loaded, lend }, character);
      }),

    find: ({ source, stop }: OfSystem<Pick<OfRun, "stop">>, tell: Tell<Report>, watch?: Watch): Task<Report> =>
      on(source, (loaded, vectors) => reportOn(loaded, vectors, stop, tell, watch)),

    /** In the given order of the unknowns. */
    vector: (input: OfField): Task<Values> => on(input.source, (loaded, vectors) => vectorAt(loaded, vectors, input)),

    /** The same as a picture. */
    field: (input: OfField, _?: unknown, watch?: Watch): Task<Raster> =>
      on(input.source, function* (loaded, vectors) {
        return fieldOf(yield* vectorAt(loaded, vectors, input, watch), gridOf(loaded.problem));
      }),

    /** By default the problem's first. */
    picture: (input: AtStep<{ index?: number }>, _?: unknown, watch?: Watch): Task<VectorPicture | undefined> =>
      on(input.source, function* (loaded, vectors) {
        const picture = loaded.problem.display?.pictures?.[input.index ?? 0];
        return picture && (yield* picture.draw(yield* iterateAt(loaded, vectors, input, watch)));
      }),

    stages: ({ source, preconditioner, start }: OfCycle): Task<Stages> =>
      on(source, function* (loaded, vectors) {
        const error = yield* startOf(loaded, vectors, start);
        return yield* loaded.system.with(preconditioner, (cycle) => stagesOf(cycle, error));
      }),

    "stage-field": ({ source, preconditioner, start, stage }: OfCycle<{ stage: number }>): ReturnType<typeof errorAt> =>
      on(source, function* (loaded, vectors) {
        const error = yield* startOf(loaded, vectors, start);
        return yield* loaded.system.with(preconditioner, (cycle) => errorAt(cycle, error, stage));
      }),

    groups: ({ source, preconditioner, level }: OfSystem<{ preconditioner: Spec; level: number }>): Task<Groups> =>
      on(source, ({ system }) => system.with(preconditioner, (cycle) => groupsOn(cycle, level))),

    "chosen-polynomial": (input: AtStep): Task<Polynomial | null> =>
      on(input.source, function* (loaded, vectors) {
        return yield* chosenPolynomial(loaded, input.run, yield* iterateAt(loaded, vectors, input));
      }),

    /** The sharp picture of a deblurring problem, and its data. */
    originals: ({ source }: OfSystem): Task<Record<"truth" | "data", VectorPicture>> =>
      on(source, function* ({ problem }, { b }) {
        const [picture] = problem.display!.pictures!;
        return { truth: yield* picture.draw(truthOf(problem)!), data: yield* picture.draw(b) };
      }),

    *"filter-terms"({ solver, top, count }: { solver: Spec; top: number; count: number }): Task<Term[]> {
      const terms = [];
      for (const term of filterOf(solvers.of(solver).theory(solver))!.terms!(top)) {
        if (terms.push(term) === count) break;
        yield;
      }
      return terms;
    },

    "rational-fit": ({ N, poles }: { N: number; poles: number }): Task<Fit> => fitOf(N, poles),

    /** Without `isWhole`, few enough to draw. */
    components: (input: AtStep<{ isWhole?: boolean }>): Task<Components> =>
      on(input.source, (loaded, vectors) =>
        loaded.system.with(undefined, function* (preconditioned) {
          const before = yield* residualOf(loaded.problem, vectors.b, vectors.x0);
          const after = yield* residualOf(loaded.problem, vectors.b, yield* iterateAt(loaded, vectors, input));
          return yield* componentsOf(preconditioned, before, after, input.isWhole);
        }),
      ),

    *sweep(input: OfSystem<SweepPart>, report: Tell<Measurements>, watch?: Watch): Task<Measurements> {
      const { source, experiment, run, axes, extras, part, parts } = input;
      const measured = new Map<number, Measured | string>();
      report(measured);
      const points = pointsOf(axes);
      watch?.beginSweep(Math.ceil((points.length - part) / parts), Math.ceil(axes.at(-1)!.values.length / parts));
      for (let index = part; index < points.length; index += parts) {
        try {
          const at = experimentAt(experiment, axes, points[index], catalogue);
          if (at instanceof InputError) throw at;
          const measure = (loaded: LoadedProblem, vectors: Vectors): Task<Measured> =>
            measureRun(loaded, vectors, at.stop, at.runs[run], extras, watch);
          measured.set(index, yield* on(source, measure, { setting: at }));
        } catch (error) {
          // Some faults show only as the system is built, such as a typed b that no longer fits the grid.
          if (!(error instanceof InputError || error instanceof Refusal)) throw error;
          measured.set(index, error.message);
        }
        watch?.endPoint();
      }
      return measured;
    },

    /** From nothing, so that no set-up is found done, and leaving nothing in memory. */
    *timed({ source, stop, run, isRepeated }: OfRun<{ isRepeated: boolean }>): Task<Timed> {
      const { problem, rhs, x0 } = source;
      const setting = readExperiment({ version: 1, problem, rhs, x0, stop, runs: [run] }, catalogue);
      const bench = new Workbench();
      try {
        return yield* on(source, (...system) => timeRun(...system, stop, run, isRepeated), { setting, bench });
      } finally {
        bench.release();
      }
    },

    export: ({ source, experiment, target }: OfSystem<{ experiment: Experiment; target: Target }>): Task<Exported> =>
      on(source, function* (loaded, vectors) {
        // A small file may have come in a link, and so be nowhere on the user's disk.
        const path = source.problem.path as string;
        const isOnDisk = Object.hasOwn(source.files, path) && carriedFile(experiment, path) === undefined;
        // A browser saves it beside the script, whatever folder its path names.
        const file = isOnDisk
          ? { path: path.replace(/^.*[\\/]/, ""), content: bytesOf(source.files[path].blob) }
          : undefined;
        return yield* (yield* exporter()).exportAs(target, experiment, loaded, vectors, file);
      }),

    path: ({ source, stop, run }: OfRun): Task<Path> =>
      on(source, (loaded, vectors) => pathOf(loaded, vectors, stop, run)),

    /** After each step, from step 0. */
    ritz: ({ recording }: { recording: Recording }): Task<readonly Values[]> =>
      ritzHistory(backend, solvers, recording),

    "ritz-at": ({ recording, step }: { recording: Recording; step: number }): Task<RitzValues> =>
      ritzValuesAt(backend, solvers, recording, step),

    edges: (input: OfSystem<SeenMatrix>): Task<Edges> => on(input.source, (loaded) => exactEdges(loaded, input)),

    "estimated-edges": ({ recording }: { recording: Recording }): Task<Edges> =>
      estimatedEdges(backend, solvers, recording),

    "field-of-values": (input: OfSystem<FieldRequest>, report: Tell<FieldOfValues>): Task<FieldOfValues> =>
      on(input.source, (loaded) => sampleField(loaded, input, report)),

    pseudospectra: (input: OfSystem<SeenMatrix & Plane>, report: Tell<Contour[]>): Task<Contour[]> =>
      on(input.source, (loaded) => samplePseudospectra(loaded, input, report)),

    /** λ p(λ) at given points. */
    *image({ polynomial, points }: { polynomial: Polynomial; points: Values }): Task<Values> {
      return yield* imageUnder(backend, polynomial, points);
    },

    curve: (input: CurveRequest): Task<Curve> => sampleCurve(evaluate, input),

    contours: (input: Plane & { subject: Subject }): Task<Contour[]> => sampleContours(evaluate, input.subject, input),
  };
}
