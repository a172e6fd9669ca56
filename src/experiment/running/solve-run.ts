import { jobSeconds } from "../../numerics/clock.ts";
import { hasCode, interpreter, Mistake } from "../../numerics/core/code/script.ts";
import { requireBasis } from "../../numerics/core/driver/basis-limit.ts";
import { requireFixed } from "../../numerics/core/driver/changing.ts";
import { DRIFT, driftOf } from "../../numerics/core/driver/drift.ts";
import { solve } from "../../numerics/core/driver/driver.ts";
import { addStep, emptyHistory, type History } from "../../numerics/core/driver/history.ts";
import type { Solved, SolveRequest, Stop } from "../../numerics/core/driver/request.ts";
import type { ProblemKind } from "../../numerics/core/kinds.ts";
import { needsSolution, NO_ENERGY, requireMeasures } from "../../numerics/core/measures.ts";
import { goalOf, requireKind } from "../../numerics/core/problem.ts";
import { roughDefiniteness } from "../../numerics/core/spectra/definiteness.ts";
import type { System } from "../../numerics/core/system.ts";
import { Refusal, type Remedy } from "../../numerics/errors.ts";
import { multiply } from "../../numerics/linalg/sparse/csr.ts";
import { plusAdjoint } from "../../numerics/linalg/sparse/mirror.ts";
import { difference, normOf, relativeError } from "../../numerics/linalg/values.ts";
import { noWork } from "../../numerics/linalg/work.ts";
import { Stopwatch } from "../../numerics/stopwatch.ts";
import type { Task } from "../../numerics/task.ts";
import { NO_TIMES, type Memory, type Times } from "../costs.ts";
import { diagnose, type Diagnosis } from "../diagnosis/failures/ending.ts";
import { withStructure } from "../diagnosis/failures/structure.ts";
import { warningsOf, type Warning } from "../diagnosis/warnings.ts";
import { isSame, type RunSpec } from "../experiment.ts";
import { lookUp, type Run } from "../run-spec.ts";
import type { Watch } from "../time-left/watch.ts";
import { designRun, type RunDesign } from "./design.ts";
import { exactSolution } from "./exact-solution.ts";
import type { LoadedProblem, Vectors } from "./loaded-problem.ts";

export interface RunOutcome extends Omit<Solved, "ending" | "vectorBytes">, Diagnosis, Times {
  readonly warnings: readonly Warning[];
  /** Absent if the run was refused in its set-up. */
  readonly design?: RunDesign;
  readonly memory: Memory;
  readonly kind: ProblemKind;
  /** For least squares: ‖b − Ax‖. */
  readonly misfit?: number;
  /** For a kind that is judged by it: ‖x − truth‖ / ‖truth‖. */
  readonly error?: number;
  /** What a user's code has printed, in the set-up and since. */
  readonly output?: string;
}

export type RunOptions = Pick<SolveRequest, "curves" | "isRecorded" | "onIterate" | "watchBasis"> & {
  readonly watch?: Watch;
  /** Hands over the history before it grows, and a way to ask for the times so far. */
  readonly onStart?: (history: History, times: () => Times) => void;
};

/** Refuses a run whose basis could pass the memory limit before it stops. */
export function requireRoom({ system, catalogue }: LoadedProblem, { solver }: RunSpec, stop: Stop): void {
  const theory = catalogue.solvers.of(solver).theory(solver);
  requireBasis(theory, stop.maxIterations, system.matrix.cols, system.facts.isComplex);
}

/** Sets a run up and solves it. What cannot be computed comes back with the status `refused`. */
export function* solveRun(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  { watch, onStart, ...options }: RunOptions = {},
): Task<RunOutcome> {
  const { problem, catalogue } = loaded;
  let design: RunDesign | undefined;
  try {
    const [{ system }, known, values] = [loaded, lookUp(run, catalogue, problem.kind), run.solver];
    const { solver, preconditioner } = known;
    requireKind(solver, problem);
    requireRoom(loaded, run, stop);
    // To fetch it is no part of any time.
    if (hasCode(run)) yield* interpreter();
    return yield* system.briefly(function* (own) {
      const stopwatch = new Stopwatch();
      watch?.settingUp(stopwatch);
      const preconditioned = yield* stopwatch.time(own.setUp(preconditioner));
      const { plan } = preconditioned;
      const setupSeconds = preconditioner ? stopwatch.seconds : 0;
      const prepared = stopwatch.seconds;
      design = yield* stopwatch.time(designRun(run, preconditioned, catalogue));
      const before = { setupSeconds, prepareSeconds: Math.max(0, stopwatch.seconds - prepared) };
      const measures = [stop.criterion, ...(options.curves ?? [])];
      requireMeasures(measures, problem.kind);
      requireFixed(solver, values, plan, measures);
      if (measures.includes("energy-error")) yield* requireDefinite(loaded);
      const isWeighted = measures.includes("weighted-residual") || solver.theory(values, plan).side === "weighted";
      if (isWeighted && !plan.isHermitian) {
        throw new Refusal("√(rᴴM⁻¹r) is a norm only for a symmetric or Hermitian preconditioner.");
      }
      const exact = measures.some(needsSolution) ? yield* exactSolution(loaded, vectors) : undefined;
      const [{ b, tallB, x0 }, region] = [vectors, design.regions.solver ?? {}];
      const request = { preconditioned, solver, values, region, stop, b, tallB, x0, exact, ...options };
      const start = jobSeconds();
      const soFar = (): Times => ({ seconds: Math.max(0, jobSeconds() - start), ...before });
      const { ending, vectorBytes, ...solved } = yield* solve({
        ...request,
        onStart: (history) => onStart?.(history, soFar),
        onAttempt: (each) => watch?.solving(each),
      });
      const times = soFar();
      watch?.solving();
      const unspoilt =
        preconditioner && catalogue.preconditioners.of(preconditioner).driftsFrom?.(preconditioner as never);
      const steps = solved.history.residuals.length - 1;
      if (unspoilt && steps > 0 && !goalOf(problem))
        solved.history.traces[DRIFT.id] = yield* driftOf(request, yield* own.setUp(unspoilt.preconditioner), steps);
      const ended = { ...request, ...solved, ...ending, run: known, design, catalogue };
      return {
        ...solved,
        ...(yield* diagnose(ended)),
        warnings: yield* warningsOf({ ...request, ...solved }),
        design,
        output: outputOf(design, solved.transcript?.printed),
        ...times,
        memory: { preconditioner: preconditioned.bytes, vectors: vectorBytes },
        kind: problem.kind,
        error: problem.kind === "deblurring" ? relativeError(solved.x, problem.truth) : undefined,
        misfit:
          problem.kind === "least-squares"
            ? normOf(difference(tallB!, yield* multiply(problem.tall, solved.x)))
            : undefined,
      };
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    watch?.solving();
    const outcome = yield* refused(loaded, vectors, error.message, leadsFrom(error, lookUp(run, catalogue)));
    if (!(error instanceof Mistake)) return { ...outcome, design };
    return { ...outcome, message: error.message, causes: [], design, output: outputOf(design, error.printed) };
  }
}

function outputOf(design: RunDesign | undefined, printed = ""): string | undefined {
  return (design?.output ?? "") + printed || undefined;
}

function* requireDefinite({ system, facts, problem }: LoadedProblem): Task {
  function* mayBeDefinite(hermitian: System): Task<boolean> {
    return hermitian.facts.hasOneSign && (yield* roughDefiniteness(hermitian)) !== "indefinite";
  }
  const ofPart = (): Task<boolean> =>
    system.briefly(function* (own) {
      return yield* mayBeDefinite(yield* own.derive(yield* plusAdjoint(problem.matrix), 0, { isHermitian: true }));
    });
  if (!(yield* facts.isHermitian ? mayBeDefinite(system) : system.once("has energy", ofPart)))
    throw new Refusal(NO_ENERGY);
}

/** A refusal's remedy, moved to where its method stands in the run, such as under a polynomial. */
function leadsFrom({ remedy, refuser }: Refusal, { methods }: Run): Remedy[] {
  if (!remedy) return [];
  const { path = "preconditioner" } = methods.find(({ spec }) => isSame(spec, refuser)) ?? {};
  const changes = Object.entries(remedy.changes).map(([field, value]) => [
    field.replace(/^preconditioner/, path),
    value,
  ]);
  return [{ ...remedy, changes: Object.fromEntries(changes) as Remedy["changes"] }];
}

function* refused(
  { problem, catalogue }: LoadedProblem,
  { b, x0 }: Vectors,
  message: string,
  leads: readonly Remedy[],
): Task<RunOutcome> {
  const norm = normOf(difference(b, yield* multiply(problem.matrix, x0)));
  const relative = goalOf(problem) ? 1 : norm && norm / (normOf(b) || norm);
  const trueResidual = Number.isFinite(relative) ? relative : Number.MAX_VALUE;
  const work = noWork(catalogue.counters);
  const history = emptyHistory("residual", work);
  addStep(history, trueResidual, work, {});
  const { kind } = problem;
  return {
    status: "refused",
    ...(yield* withStructure(message, problem)),
    warnings: [],
    history,
    trueResidual,
    work,
    inner: [],
    x: x0,
    ...NO_TIMES,
    memory: { preconditioner: 0, vectors: 0 },
    kind,
    leads,
  };
}
