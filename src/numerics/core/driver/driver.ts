import { Refusal } from "../../errors.ts";
import type { Space } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { Mistake, TRANSCRIPTS } from "../code/script.ts";
import { givenBy, type SolverContext } from "../context.ts";
import type { Trace } from "../descriptor.ts";
import { follow, FURTHER_RESIDUAL, type Step, type Trouble } from "../iteration.ts";
import type { Measure } from "../measures.ts";
import { MONITORED } from "../sides.ts";
import type { Theory } from "../theory.ts";
import { requireBasis } from "./basis-limit.ts";
import { addStep, addTrace, emptyHistory, type History } from "./history.ts";
import { Recorder } from "./recorder.ts";
import type { Ending, Solved, SolveRequest, Verdict } from "./request.ts";
import { betterEnd, type Inspect } from "./retreat.ts";
import { ScaledSystem, type Measured } from "./scaled-system.ts";
import { StagnationWatch } from "./stagnation.ts";

/** A residual this many times the first has no digit left to come back to. */
const DIVERGED = 1e16;

/** Runs a solver to its end. If the numbers overflow, or it spoils its x, it runs it again up to a sound step. */
export function* solve(request: SolveRequest): Task<Solved> {
  const { preconditioned, solver, values, b, x0, stop } = request;
  const { system, plan } = preconditioned;
  const theory = solver.theory(values, plan);
  const isComplex = plan.isComplex || system.facts.isComplex || b.im !== undefined || x0.im !== undefined;
  requireBasis(theory, stop.maxIterations, b.re.length, isComplex);
  const attempt = (asked: SolveRequest, limit: number, atLimit: Verdict, inspect?: Inspect): Task<Solved | number> =>
    system.lend(isComplex, function* (space, A) {
      const given = { space, A, ...(yield* givenBy(system, space, request.tallB)) };
      return yield* new Attempt(asked, theory, given, inspect).run(limit, atLimit);
    });
  function* runTo(limit: number, atLimit: Verdict): Task<Solved> {
    let outcome = yield* attempt(request, limit, atLimit);
    for (let retries = 0; typeof outcome === "number"; retries++) {
      outcome = yield* attempt(request, retries < 2 ? outcome : outcome >> 1, "overflow");
    }
    return outcome;
  }

  const solved = yield* runTo(stop.maxIterations, "limit");
  const unwatched = {
    ...request,
    curves: [],
    isRecorded: false,
    onStart: undefined,
    onIterate: undefined,
    watchBasis: undefined,
  };
  const better = yield* betterEnd(request, theory, solved, (limit, inspect) =>
    attempt(unwatched, limit, "limit", inspect),
  );
  if (!better) return solved;
  const earlier = yield* runTo(better.step, "stagnated");
  return { ...earlier, ending: { ...earlier.ending, retreat: better.retreat } };
}

interface Course {
  /** What the solver's residual is divided by. */
  readonly reference: number;
  /** The criterion's own reference over that, or 0 if the two cannot be compared. */
  readonly ratio: number;
  readonly watch: StagnationWatch;
  readonly limit: number;
  readonly atLimit: Verdict;
}

class Attempt {
  private readonly space: Space;
  private readonly scaled: ScaledSystem;
  private readonly history: History;
  private readonly curves: readonly Measure[];
  /** The solver's own residual is the criterion, up to a constant factor. */
  private readonly isComparable: boolean;
  private recorder?: Recorder;
  private last?: Step;

  constructor(
    private readonly request: SolveRequest,
    private readonly theory: Theory,
    given: Pick<SolverContext, "space" | "A">,
    private readonly inspect?: Inspect,
  ) {
    const [{ criterion }, measure] = [request.stop, MONITORED[theory.side]];
    const trace = (of: Trace, value: number): void => addTrace(this.history, of, value);
    this.space = given.space;
    this.scaled = new ScaledSystem(request, theory.side, { ...given, trace });
    this.isComparable = [measure, "own-residual", measure === "residual" && "first-residual"].includes(criterion);
    this.curves = [...new Set([...(request.curves ?? []), ...(this.isComparable ? [] : [criterion])])];
    this.history = emptyHistory(measure, this.space.work, this.curves);
  }

  /** Returns the result, or after an overflow the number of steps to try instead. */
  *run(limit: number, atLimit: Verdict): Task<Solved | number> {
    const { scaled, history, request } = this;
    const { stop, preconditioned } = request;
    const { criterion, tolerance } = stop;
    request.onAttempt?.({
      history,
      work: this.space.work,
      stop,
      limit,
      plan: preconditioned.plan,
      theory: this.theory,
    });
    const first = yield* this.start();
    const reference = yield* scaled.reference(history.measure);
    const ratio = this.isComparable ? (yield* scaled.reference(criterion)) / reference : 0;
    const watch = new StagnationWatch(tolerance * ratio, this.theory.basis?.cycle);
    if (request.isRecorded) this.recorder = Recorder.for(request, this.space);
    if (first <= tolerance || limit === 0) return yield* this.finish(first <= tolerance ? "converged" : atLimit);

    if (this.inspect && (yield* this.inspect(scaled, undefined))) return yield* this.finish(atLimit);

    const course = { reference, ratio, watch, limit, atLimit };
    const showBasis = request.watchBasis?.(this.space, history);
    const end = yield* this.unlessMistaken(
      follow(
        request.solver.iterate({ ...scaled.context, unit: scaled.unit, showBasis }, request.values),
        (step) => this.judge(step, course),
        ({ status }) => history.marks.push({ step: this.steps, status }),
      ),
    );
    if (typeof end === "number") return end;
    const { last } = this;
    const residual = last ? last.residualNorm / reference : history.residuals[0];
    if (last?.isHalfway && !this.commit(last, residual, yield* scaled.measure(last, this.curves)))
      return this.steps - 1;
    // Once the solver's residual is down to rounding, its scalars are noise and say nothing of the matrix.
    const isNoise = typeof end === "object" && !end.isOfCode && watch.isNoise(residual);
    return yield* this.finish(!end || isNoise ? "stagnated" : end);
  }

  /** A mistake in a user's code keeps the steps so far. Before the first, it refuses the run. */
  private *unlessMistaken<T>(steps: Task<T>): Task<T | Trouble> {
    try {
      return yield* steps;
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      error.printed = TRANSCRIPTS.get(this.space.work)?.printed;
      if (this.steps === 0) throw error;
      return { status: "breakdown", message: error.message, isOfCode: true };
    }
  }

  /** Records a step. Returns why the run ends with it, if it does, or after an overflow the last sound step. */
  private *judge(step: Step, { reference, ratio, watch, limit, atLimit }: Course): Task<Verdict | number | false> {
    const { scaled, history, request } = this;
    const { criterion, tolerance } = request.stop;
    const residual = step.residualNorm / reference;
    if (!Number.isFinite(residual)) return this.steps;
    const isWatched = watch.isWatching(residual);
    const names = [...(isWatched || !this.isComparable ? [criterion] : []), ...(step.isHalfway ? [] : this.curves)];
    const measured = names.length > 0 ? yield* scaled.measure(step, names) : {};
    const isConverged = measured[criterion]! <= tolerance;
    this.last = step;
    if (step.isHalfway) return isConverged && "converged";
    if (!this.commit(step, residual, measured)) return this.steps - 1;
    if (request.onIterate) request.onIterate(yield* scaled.peek(step), this.steps);
    // b may be done, and wait for the others.
    if (isConverged && step.further && step.further.residual > tolerance) return this.steps === limit && atLimit;
    if (isConverged) return "converged";
    if (this.inspect && (yield* this.inspect(scaled, step))) return atLimit;
    if (watch.isStuck(this.steps, residual, measured[criterion], !step.solution)) return "stagnated";
    if (residual > DIVERGED * history.residuals[0]) return "diverged";
    if (this.steps === limit) return atLimit;
    if (step.isLast) return "limit";
    // The solver takes itself to be done, and x says otherwise.
    if (isWatched && step.restart && (!ratio || ratio * measured[criterion]! > 2 * residual)) {
      step.restart();
      this.recorder?.addRestart();
    }
    return false;
  }

  private get steps(): number {
    return this.history.residuals.length - 1;
  }

  /** Records step 0, and returns the criterion there. */
  private *start(): Task<number> {
    const { scaled, history, request } = this;
    yield* scaled.rescaleForLeft();
    yield* scaled.reference("residual");
    const first = yield* scaled.measure(undefined, [history.measure, request.stop.criterion, ...this.curves]);
    if (!Object.values(first).every(Number.isFinite)) {
      throw new Refusal("The first residual overflows.");
    }
    addStep(history, first[history.measure]!, this.space.work, first);
    request.onStart?.(history);
    return first[request.stop.criterion]!;
  }

  /** Adds a step to the history. Returns whether its numbers are sound. */
  private commit(step: Step, residual: number, measured: Measured): boolean {
    addStep(this.history, residual, this.space.work, measured);
    if (step.further) addTrace(this.history, FURTHER_RESIDUAL, step.further.residual);
    this.recorder?.addStep(step);
    return this.curves.every((name) => Number.isFinite(measured[name]));
  }

  private *finish(cause: Ending["cause"]): Task<Solved | number> {
    const { space, scaled, history, request, steps, last } = this;
    const { stop } = request;
    const recording = this.recorder?.close(request);
    const further = last?.further && (yield* space.aside(last.further.finish()));
    // To form x may take the code that has just gone wrong. The start of the latest cycle needs none.
    const formed = yield* this.unlessMistaken(scaled.solution(last));
    const x = "re" in formed ? formed : yield* scaled.solution({ residualNorm: last!.residualNorm });
    const [work, inner, vectorBytes] = [{ ...space.work }, space.innerWork, space.vectorBytes];
    const final = yield* scaled.measure(undefined, ["residual", stop.criterion]);
    const [trueResidual, reached, size] = [final.residual!, final[stop.criterion]!, space.norm(scaled.context.x)];
    if (!Number.isFinite(trueResidual + reached + size) && steps > 0) return steps - 1;
    if (!Number.isFinite(trueResidual)) throw new Refusal("The first residual overflows.");

    const verdict = reached <= stop.tolerance ? "converged" : cause === "converged" ? "stagnated" : cause;
    const status = typeof verdict !== "string" ? verdict.status : verdict === "overflow" ? "diverged" : verdict;
    const ending: Ending = { cause: verdict, reached, gain: size / (yield* scaled.reference("residual")) };
    const transcript = TRANSCRIPTS.get(space.work);
    return { status, ending, history, trueResidual, work, inner, vectorBytes, x, further, recording, transcript };
  }
}
