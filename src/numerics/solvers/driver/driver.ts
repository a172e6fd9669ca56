import type { Recording } from "../../analysis/replay.ts";
import { Refusal } from "../../errors.ts";
import { plural } from "../../format.ts";
import { LIMITS, requireMemory } from "../../limits.ts";
import type { Operator } from "../../linalg/operator.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { recordInto } from "../../linalg/tape.ts";
import { isZero, unitNear, type Values } from "../../linalg/values.ts";
import type { Work } from "../../linalg/work.ts";
import type { Region, Spec } from "../../parameters.ts";
import { traitsOf, type Plan, type System } from "../../preconditioners/preconditioner.ts";
import type { Task } from "../../task.ts";
import type { SolverContext, SolverDescriptor, Status, Step, Trouble } from "../solver.ts";
import { describeEnding, type Verdict } from "./endings.ts";
import { addStep, emptyHistory, type History } from "./history.ts";
import { Gauge, type Measure } from "./measures.ts";
import { StagnationWatch } from "./stagnation.ts";

export interface Stop {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly criterion: Measure;
}

export interface SolveRequest {
  readonly system: System;
  readonly solver: SolverDescriptor;
  readonly values: Spec;
  readonly region?: Region;
  readonly plan: Plan;
  readonly b: Values;
  readonly x0: Values;
  /** The solution, if a measure needs it. */
  readonly exact?: Values;
  readonly stop: Stop;
  /** Measures to recompute at every step. */
  readonly curves?: readonly Measure[];
  readonly isRecorded?: boolean;
  /** Hands over the history before it grows, for those who watch a long run. */
  readonly onStart?: (history: History) => void;
}

export interface Solved {
  readonly status: Status;
  readonly message: string;
  readonly history: History;
  readonly trueResidual: number;
  readonly work: Work;
  readonly x: Values;
  readonly recording?: Recording;
}

/** A residual this many times the first has no digit left to come back to. */
const DIVERGED = 1e16;
const LONGEST_TAPE = 4e6;

/** Runs a solver to its end. If the numbers overflow, it runs it again up to its last sound step. */
export function* solve(request: SolveRequest): Task<Solved> {
  const { system, plan, b, x0 } = request;
  const isComplex = plan.isComplex || b.im !== undefined || x0.im !== undefined;
  const attempt = (limit: number, verdict: Verdict): Task<Solved | number> =>
    system.workspace.lend(isComplex, (space, A) => new Attempt(request, space, A).run(limit, verdict));
  let outcome = yield* attempt(request.stop.maxIterations, "limit");
  for (let retries = 0; typeof outcome === "number"; retries++) {
    outcome = yield* attempt(retries < 2 ? outcome : outcome >> 1, "overflow");
  }
  return outcome;
}

class Attempt {
  private readonly context: SolverContext;
  private readonly gauge: Gauge;
  private readonly exact?: Vector;
  private readonly history: History;
  private readonly curves: readonly Measure[];
  /** The solver's own residual is the criterion, up to a constant factor. */
  private readonly isComparable: boolean;
  private readonly tape = { scalars: [] as number[], steps: 0, endsHalfway: false };
  private formed?: Vector;

  constructor(
    private readonly request: SolveRequest,
    private readonly space: Space,
    A: Operator,
  ) {
    const { solver, values, plan, system, region, stop } = request;
    const [b, x, r] = [space.vectorOf(request.b), space.vectorOf(request.x0), space.vector()];
    const M = { ...traitsOf(plan), apply: plan.bind(space, A) };
    this.context = { space, A, M, b, x, r, sign: system.facts.sign, region };
    this.exact = request.exact && space.vectorOf(request.exact);
    this.gauge = new Gauge(this.context, this.exact);
    const measure = solver.monitorsPreconditioned?.(values as never, plan) ? "preconditioned-residual" : "residual";
    this.isComparable = stop.criterion === measure || (stop.criterion === "first-residual" && measure === "residual");
    this.curves = [...new Set([...(request.curves ?? []), ...(this.isComparable ? [] : [stop.criterion])])];
    this.history = emptyHistory(measure, this.curves);
  }

  /** Returns the result, or after an overflow the number of steps to try instead. */
  *run(limit: number, atLimit: Verdict): Task<Solved | number> {
    const { space, history, gauge, request } = this;
    const { criterion, tolerance } = request.stop;
    const cycle = request.solver.cycle?.(request.values as never);
    if (cycle) this.requireBasis(cycle);
    const unit = this.start();
    const references = new Map<Measure, number>();
    for (const measure of new Set(["residual", history.measure, criterion, ...this.curves] as const)) {
      references.set(measure, (yield* space.aside(gauge.reference(measure))).value);
    }
    const first = yield* this.measure(undefined, [history.measure, criterion, ...this.curves]);
    if (!Object.values(first).every(Number.isFinite)) {
      throw new Refusal("The first residual overflows. Rescale the system, or use a tamer preconditioner.");
    }
    addStep(history, first[history.measure]!, space.work, first);
    request.onStart?.(history);

    const reference = references.get(history.measure)!;
    const target = this.isComparable ? (tolerance * references.get(criterion)!) / reference : 0;
    const watch = new StagnationWatch(target, cycle);
    let cause: Verdict | Trouble | undefined =
      first[criterion]! <= tolerance ? "converged" : limit === 0 ? atLimit : undefined;
    let [last, half]: (Step | undefined)[] = [];
    if (request.isRecorded) space.tape = recordInto(this.tape.scalars);
    const iteration = request.solver.iterate(this.context, request.values as never);
    while (!cause) {
      const { value: event, done } = iteration.next();
      if (!done && !event) {
        yield;
      } else if (event && "residualNorm" in event) {
        const residual = event.residualNorm / reference;
        if (!Number.isFinite(residual)) return history.residuals.length - 1;
        const isDue = !this.isComparable || watch.isWatching(residual);
        const names = [...(isDue ? [criterion] : []), ...(event.isHalfway ? [] : this.curves)];
        const measured = names.length > 0 ? yield* this.measure(event, names) : {};
        if (measured[criterion]! <= tolerance) cause = "converged";
        [last, half] = [event, event.isHalfway ? event : undefined];
        if (half) continue;
        if (!this.commit(event, residual, measured)) return history.residuals.length - 2;
        const steps = history.residuals.length - 1;
        if (watch.isStuck(steps, residual, measured[criterion])) cause ??= "stagnated";
        if (residual > DIVERGED * history.residuals[0]) cause ??= "diverged";
        if (steps === limit) cause ??= atLimit;
        yield;
      } else if (event?.isSurvivable) {
        history.marks.push({ step: history.residuals.length - 1, status: event.status });
      } else {
        // Once the solver's residual is down to rounding, its scalars are noise and say nothing of the matrix.
        cause = !event || watch.isNoise((last?.residualNorm ?? Infinity) / reference) ? "stagnated" : event;
      }
    }
    if (half && !this.commit(half, half.residualNorm / reference, yield* this.measure(half, this.curves))) {
      return history.residuals.length - 2;
    }
    space.tape = undefined;
    return yield* this.finish(cause, last, unit);
  }

  private requireBasis(cycle: number): void {
    const { bytesPerVector, length } = this.space;
    const vectors = Math.min(cycle, this.request.stop.maxIterations, length) + 1;
    const most = plural(Math.floor(LIMITS.workspaceBytes / bytesPerVector) - 1, "step");
    requireMemory(
      vectors * bytesPerVector,
      `A basis of ${plural(vectors, "vector")}`,
      `Restart after at most ${most}.`,
    );
  }

  /** Forms r₀, and changes the units so that its norm is near 1 and no square overflows. Returns the unit. */
  private start(): number {
    const { space, A, b, x, r } = this.context;
    if (isZero(this.request.x0)) space.copy(b, r);
    else A.residual(b, x, r);
    const unit = unitNear(space.norm(r));
    for (const v of this.exact ? [b, x, r, this.exact] : [b, x, r]) space.scale(1 / unit, v);
    return unit;
  }

  private *iterate(step?: Step): Task<Vector> {
    if (!step?.solution) return this.context.x;
    yield* step.solution((this.formed ??= this.space.vector()));
    return this.formed;
  }

  /** Recomputes some measures from the iterate. This is a check, so it is neither counted nor recorded. */
  private *measure(
    step: Step | undefined,
    names: readonly Measure[],
    known?: Vector,
  ): Task<Partial<Record<Measure, number>>> {
    const { gauge } = this;
    const iterate = this.iterate(step);
    function* check(): Task<Partial<Record<Measure, number>>> {
      const x = known ?? (yield* iterate);
      const measured: Partial<Record<Measure, number>> = {};
      for (const name of names) measured[name] ??= yield* gauge.of(name, x);
      return measured;
    }
    return (yield* this.space.aside(check())).value;
  }

  /** Adds a step to the history. Returns whether its numbers are sound. */
  private commit(step: Step, residual: number, measured: Partial<Record<Measure, number>>): boolean {
    const { space, tape } = this;
    addStep(this.history, residual, space.work, measured);
    if (space.tape) [tape.steps, tape.endsHalfway] = [tape.steps + 1, step.isHalfway === true];
    if (tape.scalars.length > LONGEST_TAPE) space.tape = undefined;
    return this.curves.every((name) => Number.isFinite(measured[name]));
  }

  private *finish(cause: Verdict | Trouble, last: Step | undefined, unit: number): Task<Solved | number> {
    const { space, history, request, isComparable } = this;
    const { system, plan, stop, region } = request;
    const steps = history.residuals.length - 1;
    const x = yield* this.iterate(last);
    const work = { ...space.work };
    // The criterion must hold for the x that is returned, in the caller's units.
    space.scale(unit, x);
    const solution = steps === 0 ? request.x0 : space.read(x);
    if (steps === 0) space.write(solution, x);
    space.scale(1 / unit, x);
    const final = yield* this.measure(undefined, ["residual", stop.criterion], x);
    const size = space.norm(x);
    const reached = final[stop.criterion]!;
    if (steps > 0 && !Number.isFinite(final.residual! + reached + size)) return steps - 1;

    const rootMeanSquare = system.facts.frobeniusNorm / Math.sqrt(space.length);
    const verdict = reached <= stop.tolerance ? "converged" : cause === "converged" ? "stagnated" : cause;
    const { status, message } = describeEnding(verdict, {
      ...stop,
      residuals: history.residuals,
      reached,
      isComparable,
      growth: (rootMeanSquare * size) / (yield* this.gauge.reference("residual")),
      hasFixedPolynomial: region !== undefined,
    });
    const recording = request.isRecorded && {
      ...this.tape,
      scalars: Float64Array.from(this.tape.scalars),
      solver: request.values,
      region,
      sign: system.facts.sign,
      isComplex: space.isComplex,
      traits: traitsOf(plan),
      polynomial: plan.design?.polynomial,
    };
    return {
      status,
      message,
      history,
      trueResidual: final.residual!,
      work,
      x: solution,
      recording: recording || undefined,
    };
  }
}
