import { requireInterpreter } from "../numerics/core/code/script.ts";
import { measureFor, type Measure } from "../numerics/core/measures.ts";
import type { Files } from "../numerics/core/problem-descriptor.ts";
import { inGivenOrder } from "../numerics/core/problem.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import { valuesToJson, type Values } from "../numerics/linalg/values.ts";
import { noWork } from "../numerics/linalg/work.ts";
import { degreeOf } from "../numerics/polynomials/polynomial.ts";
import { finish as finishAtOnce, type Task } from "../numerics/task.ts";
import { CATALOGUE, type Catalogue } from "./catalogue.ts";
import { comparisonOf, type Compared } from "./diagnosis/parting.ts";
import { experimentHasCode, type RunSpec } from "./experiment.ts";
import { advise, type Patient } from "./remedies/search.ts";
import type { Result, RunResult } from "./result.ts";
import { lookUp, wantsRemedy } from "./run-spec.ts";
import { fieldOfValuesOf } from "./running/edges.ts";
import { filesOf } from "./running/files.ts";
import type { LoadedProblem, Vectors } from "./running/loaded-problem.ts";
import { solveRun, type RunOutcome } from "./running/solve-run.ts";
import { problemResultOf } from "./running/summary.ts";
import { steadyTimes } from "./running/timing.ts";
import { Workbench } from "./running/workbench.ts";
import { readExperiment } from "./schema/read.ts";
import type { Watch } from "./time-left/watch.ts";

/** For a caller that follows the work as it goes. */
export interface Watched {
  readonly watch: Watch;
  /** Takes each task to its end. */
  readonly finish: typeof finishAtOnce;
}

export interface RunRequest extends Partial<Watched> {
  readonly backend: Backend;
  /** Where to look for a file that the experiment does not carry. */
  readonly files?: Files;
  readonly catalogue?: Catalogue;
  readonly solution?: boolean;
  readonly fieldOfValues?: boolean;
  /** Further measures to record at every step. */
  readonly curves?: readonly Measure[];
  /** Repeat brief runs, for times that can be compared. */
  readonly isTimed?: boolean;
}

/** Validates an experiment and runs it. Bad input throws an `InputError`; a run that fails has a status. */
export function run(json: unknown, { finish = finishAtOnce, ...request }: RunRequest): Result {
  return finish(running(json, request));
}

export function* running(
  json: unknown,
  { backend, solution, curves, fieldOfValues, ...request }: RunRequest,
): Task<Result> {
  const { catalogue = CATALOGUE, watch } = request;
  const experiment = readExperiment(json, catalogue);
  if (experimentHasCode(experiment)) requireInterpreter();
  const [workbench, host] = [new Workbench(), { backend, catalogue, files: filesOf(experiment, request.files) }];
  const lend: Patient["lend"] = (setting, action) => workbench.use(setting, host, {}, action, watch);
  const options = { curves, isRecorded: fieldOfValues, watch };
  function* runAll(loaded: LoadedProblem, vectors: Vectors): Task<Result> {
    const [runs, compared]: [RunResult[], Compared[]] = [[], []];
    for (const spec of experiment.runs) {
      watch?.beginRun(runs.length, experiment.runs.length);
      const outcome = yield* solveRun(loaded, vectors, experiment.stop, spec, options);
      const times = request.isTimed && (yield* steadyTimes(loaded, vectors, experiment.stop, spec, outcome));
      const alone = { ...experiment, runs: [spec], files: undefined };
      const advice = wantsRemedy(spec, outcome) && (yield* advise({ experiment: alone, outcome, loaded, lend }));
      const message = advice ? `${outcome.message} ${advice}` : outcome.message;
      const edges = fieldOfValues && { fieldOfValues: yield* fieldOfValuesOf(loaded, spec, outcome.recording) };
      const asked = (x: Values): Pick<RunResult, "solution"> | undefined =>
        solution ? { solution: valuesToJson(inGivenOrder(loaded.problem, x)) } : undefined;
      const further = outcome.further?.map(({ x, trueResidual }) => ({ trueResidual, ...asked(x) }));
      const x = { ...asked(outcome.x), ...(further && { further }) };
      runs.push({ ...resultOf(spec, { ...outcome, message }, catalogue), ...times, ...edges, ...x });
      compared.push({ spec, history: outcome.history });
    }
    const withComparison = (result: RunResult, index: number): RunResult => {
      const comparison = comparisonOf(compared, index);
      return comparison ? { ...result, message: `${result.message} ${comparison.message}`, comparison } : result;
    };
    return { problem: problemResultOf(loaded), runs: runs.map(withComparison) };
  }
  try {
    return yield* lend(experiment, runAll);
  } finally {
    workbench.release();
  }
}

export function resultOf(spec: RunSpec, outcome: RunOutcome, catalogue: Catalogue): RunResult {
  const { status, message, warnings, history, trueResidual, work, seconds, setupSeconds, memory, design } = outcome;
  const { preconditioner, solver } = design?.regions ?? {};
  return {
    label: lookUp(spec, catalogue).fullLabel,
    status,
    message,
    warnings,
    iterations: history.residuals.length - 1,
    measure: measureFor(history.measure, outcome.kind).id,
    residuals: history.residuals,
    trueResidual,
    ...(outcome.error !== undefined && { error: outcome.error }),
    ...(outcome.misfit !== undefined && { misfit: outcome.misfit }),
    ...(design && Object.keys(design.figures).length > 0 && { figures: design.figures }),
    ...(Object.keys(history.curves).length > 0 && { curves: history.curves }),
    ...(history.marks.length > 0 && { marks: history.marks }),
    ...(design?.polynomial && { degree: degreeOf(design.polynomial) }),
    ...(preconditioner ?? solver),
    ...(preconditioner && solver && { solverRegion: solver }),
    ...(design?.levels && { levels: design.levels.map(({ unknowns, nonzeros }) => ({ unknowns, nonzeros })) }),
    ...(design?.notes.length && { notes: design.notes }),
    ...(Object.keys(history.traces).length > 0 && { traces: history.traces }),
    ...(outcome.output && { output: outcome.output }),
    work,
    ...(outcome.inner.length > 0 && { inner: outcome.inner }),
    setup: design?.setup ?? noWork(catalogue.counters),
    ...(design?.uncounted.length && { uncounted: design.uncounted }),
    seconds,
    setupSeconds,
    memory,
  };
}
