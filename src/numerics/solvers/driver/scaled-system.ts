import type { Operator } from "../../linalg/operator.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { isZero, largestPart, unitNear, type Values } from "../../linalg/values.ts";
import { adjointMap, traitsOf } from "../../preconditioners/preconditioner.ts";
import type { Task } from "../../task.ts";
import type { SolverContext, Step } from "../solver.ts";
import { Gauge, type Measure } from "./measures.ts";
import type { SolveRequest } from "./request.ts";

export type Measured = Partial<Record<Measure, number>>;

/** A run's vectors, in units that bring ‖r₀‖ near 1 so that no square overflows. Its checks count as no work. */
export class ScaledSystem {
  readonly context: SolverContext;
  private readonly gauge: Gauge;
  private readonly unit: number;
  private formed?: Vector;

  constructor(
    private readonly request: SolveRequest,
    private readonly space: Space,
    A: Operator,
  ) {
    const { plan, system, region } = request;
    const [b, x, r] = [space.vectorOf(request.b), space.vectorOf(request.x0), space.vector()];
    const exact = request.exact && space.vectorOf(request.exact);
    const M = { ...traitsOf(plan), apply: plan.bind(space, A), adjoint: () => adjointMap(plan, space, A) };
    this.context = { space, A, M, b, x, r, sign: system.facts.sign, region };
    this.gauge = new Gauge(this.context, isZero(request.b), exact);
    const isFromZero = isZero(request.x0);
    if (isFromZero) space.copy(b, r);
    else A.residual(b, x, r);
    const norm = space.norm(r);
    // A start that leaves no residual is the solution, whatever the last digits of a direct solve say.
    if (exact && norm === 0) space.copy(x, exact);
    // A start may leave next to nothing of b, which must stay in range too.
    this.unit = unitNear(Math.max(norm, isFromZero ? 0 : 1e-20 * largestPart(request.b)));
    for (const v of exact ? [b, x, r, exact] : [b, x, r]) space.scale(1 / this.unit, v);
  }

  /** What a measure is divided by. Ask for each before the solver starts. */
  *reference(measure: Measure): Task<number> {
    return (yield* this.space.aside(this.gauge.reference(measure))).value;
  }

  /** Recomputes some measures from the iterate of a step. */
  *measure(step: Step | undefined, names: readonly Measure[]): Task<Measured> {
    return (yield* this.space.aside(this.measureAt(step, names))).value;
  }

  /** The iterate of a step, in the caller's units. */
  *peek(step: Step): Task<Values> {
    const { re, im } = this.space.read((yield* this.space.aside(this.iterate(step))).value);
    return { re: re.map((entry) => this.unit * entry), im: im?.map((entry) => this.unit * entry) };
  }

  /** Ends the run. The result is in the caller's units, and later measures are of exactly that x. */
  *solution(last: Step | undefined): Task<Values> {
    const { space, context, request, unit } = this;
    if (last) space.scale(unit, yield* this.iterate(last), context.x);
    else space.write(request.x0, context.x);
    const solution = last ? space.read(context.x) : request.x0;
    space.scale(1 / unit, context.x);
    return solution;
  }

  private *iterate(step?: Step): Task<Vector> {
    if (!step?.solution) return this.context.x;
    yield* step.solution((this.formed ??= this.space.vector()));
    return this.formed;
  }

  private *measureAt(step: Step | undefined, names: readonly Measure[]): Task<Measured> {
    const x = yield* this.iterate(step);
    const measured: Measured = {};
    for (const name of names) measured[name] ??= yield* this.gauge.of(name, x);
    return measured;
  }
}
