import { log10 } from "../../elementary/logarithms.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { isZero, largestPart, normOf, unitNear, weighted, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { SolverContext, Tall } from "../context.ts";
import type { Step } from "../iteration.ts";
import type { Measure } from "../measures.ts";
import { bindPlan } from "../plan.ts";
import { goalOf, truthOf } from "../problem.ts";
import { sizeOnSide, type Side } from "../sides.ts";
import { Gauge } from "./gauge.ts";
import type { SolveRequest } from "./request.ts";

export type Measured = Partial<Record<Measure, number>>;

/** A run's vectors, in units that bring ‖r₀‖ near 1 so that no square overflows. Its checks count as no work. */
export class ScaledSystem {
  readonly context: SolverContext;
  private readonly gauge: Gauge;
  private readonly space: Space;
  private readonly inUnits: readonly Vector[];
  unit = 1;
  private formed?: Vector;

  constructor(
    private readonly request: SolveRequest,
    private readonly side: Side,
    /** The space, A, and what else the solver is handed. */
    given: Pick<SolverContext, "space" | "A" | "trace"> & { readonly tall?: Tall },
  ) {
    const [{ preconditioned, region }, { space, A }] = [request, given];
    const { plan, system } = preconditioned;
    const [b, x, r] = [space.vectorOf(request.b), space.vectorOf(request.x0), space.vector()];
    const exact = request.exact && space.scratch();
    if (exact) space.write(request.exact!, exact);
    const goal = goalOf(system.problem);
    this.space = space;
    this.context = { ...given, M: bindPlan(plan, space, A), b, x, r, sign: system.facts.sign, region, preconditioned };
    this.gauge = new Gauge(this.context, goal, isZero(request.b), side, exact);
    this.inUnits = [b, x, r, exact, given.tall?.b].filter((v) => v !== undefined);
    // What is not linear cannot be rescaled.
    if (goal) return;
    const isFromZero = isZero(request.x0);
    if (isFromZero) space.copy(b, r);
    else A.residual(b, x, r);
    const norm = space.norm(r);
    // A start that leaves no residual is the solution, whatever the last digits of a direct solve say.
    if (exact && norm === 0 && !truthOf(system.problem)) space.copy(x, exact);
    // A start may leave next to nothing of b, which must stay in range too.
    this.rescale(Math.max(norm, isFromZero ? 0 : 1e-20 * largestPart(request.b)));
  }

  /** With M on its left, a solver's residual has other units than r. If they are extreme, they decide instead. */
  *rescaleForLeft(): Task {
    const { space, context, side } = this;
    if (side === "right" || side === "weighted") return;
    const size = yield* space.aside(sizeOnSide(context, side, context.r, (this.formed ??= space.scratch())));
    if (Math.abs(log10(size)) > 50 && Math.abs(log10(size)) < 300) this.rescale(size);
  }

  /** What a measure is divided by. Ask for each before the solver starts. */
  reference(measure: Measure): Task<number> {
    return this.space.aside(this.gauge.reference(measure));
  }

  /** Recomputes some measures from the iterate of a step. */
  measure(step: Step | undefined, names: readonly Measure[]): Task<Measured> {
    return this.space.aside(this.measureAt(step, names));
  }

  /** The iterate of a step, in the caller's units. */
  *peek(step: Step): Task<Values> {
    const { re, im } = this.space.read(yield* this.space.aside(this.iterate(step)));
    return { re: re.map((entry) => this.unit * entry), im: im?.map((entry) => this.unit * entry) };
  }

  /** ‖b − Ax‖/‖b‖ for the iterate of a step, and over ‖b‖ too its norm in some weights. */
  *sample(step: Step | undefined, weights: Float64Array): Task<{ residual: number; size: number }> {
    const { space, gauge } = this;
    const x = yield* space.aside(this.iterate(step));
    const residual = yield* space.aside(gauge.of("residual", x));
    return { residual, size: normOf(weighted(space.view(x), weights)) / (yield* this.reference("residual")) };
  }

  /** Ends the run. The result is in the caller's units, and later measures are of exactly that x. */
  *solution(last: Step | undefined): Task<Values> {
    const { space, context, request, unit } = this;
    const formed = yield* this.iterate(last);
    const { flops } = space.work;
    if (last) space.scale(unit, formed, context.x);
    else space.write(request.x0, context.x);
    const solution = last ? space.read(context.x) : request.x0;
    space.scale(1 / unit, context.x);
    space.work.flops = flops;
    return solution;
  }

  private rescale(size: number): void {
    const { space } = this;
    const [unit, { flops }] = [unitNear(size), space.work];
    for (const v of this.inUnits) space.scale(1 / unit, v);
    this.unit *= unit;
    space.work.flops = flops;
  }

  private *iterate(step?: Step): Task<Vector> {
    if (!step?.solution) return this.context.x;
    yield* step.solution((this.formed ??= this.space.scratch()));
    return this.formed;
  }

  private *measureAt(step: Step | undefined, names: readonly Measure[]): Task<Measured> {
    const x = yield* this.iterate(step);
    const measured: Measured = {};
    for (const name of names) measured[name] ??= yield* this.gauge.of(name, x);
    return measured;
  }
}
