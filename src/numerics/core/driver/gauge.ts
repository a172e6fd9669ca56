import { Refusal } from "../../errors.ts";
import type { Vector } from "../../linalg/space.ts";
import { unitNear } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { SolverContext } from "../context.ts";
import { MEASURES, needsSolution, NO_ENERGY, type Measure } from "../measures.ts";
import type { Goal } from "../problem.ts";
import { sizeOnSide, type Side } from "../sides.ts";

/** Recomputes measures from an iterate. */
export class Gauge {
  private readonly references = new Map<Measure, number>();
  private readonly u: Vector;
  private w?: Vector;

  /** `context.x` must still be the start when `reference` is first asked for a measure. */
  constructor(
    private readonly context: SolverContext,
    private readonly goal: Goal | undefined,
    /** b = 0. */
    private readonly isHomogeneous: boolean,
    private readonly side: Side,
    private readonly exact?: Vector,
  ) {
    this.u = context.space.scratch();
  }

  /** What a measure is divided by. Where b = 0, the first residual takes its place. */
  *reference(measure: Measure): Task<number> {
    let value = this.references.get(measure);
    if (value !== undefined) return value;
    const { space, b, x } = this.context;
    if (this.goal?.isAbsolute && measure === "residual") value = 1;
    else if (this.isHomogeneous || this.goal || !(measure === "residual" || measure === "preconditioned-residual")) {
      value = yield* this.size(measure, x);
      if (value === 0) value = 1;
    } else value = measure === "residual" ? space.norm(b) : yield* this.preconditioned(b);
    if (!(value > 0 && value < Infinity)) {
      throw new Refusal(`${MEASURES[measure].formula} cannot be formed: its denominator overflows, or vanishes.`);
    }
    this.references.set(measure, value);
    return value;
  }

  *of(measure: Measure, x: Vector): Task<number> {
    return (yield* this.size(measure, x)) / (yield* this.reference(measure));
  }

  private *size(measure: Measure, x: Vector): Task<number> {
    const { space, A, b, sign } = this.context;
    const { u } = this;
    if (this.goal && !needsSolution(measure)) return yield* this.goal.size(space, x);
    if (!needsSolution(measure)) {
      A.residual(b, x, u);
      const isOwn = measure === "own-residual";
      if (measure === "weighted-residual" || (isOwn && this.side === "weighted")) return yield* this.weighted(u);
      if (isOwn) return yield* sizeOnSide(this.context, this.side, u, (this.w ??= space.scratch()));
      return measure === "preconditioned-residual" ? yield* this.preconditioned(u) : space.norm(u);
    }
    space.copy(this.exact!, u);
    const error = space.subtract([1], [x], u);
    if (measure === "error" || error === 0) return error;
    space.scale(1 / error, u);
    const energy = sign * A.applyDot(u, (this.w ??= space.scratch()));
    if (energy < 0) throw new Refusal(NO_ENERGY);
    return error * Math.sqrt(energy);
  }

  /** √(rᴴM⁻¹r). It overwrites r. */
  private *weighted(r: Vector): Task<number> {
    const { space, M } = this.context;
    const norm = space.norm(r);
    if (!(norm > 0 && norm < Infinity)) return norm;
    space.scale(unitNear(1 / norm), r);
    yield* M.apply(r, (this.w ??= space.scratch()));
    const square = M.sign * space.realDot(r, this.w);
    if (square <= 0) throw new Refusal("√(rᴴM⁻¹r) is a norm only for a definite preconditioner, and this one is not.");
    return Math.sqrt(square) / unitNear(1 / norm);
  }

  private *preconditioned(v: Vector): Task<number> {
    const { space, M } = this.context;
    yield* M.apply(v, (this.w ??= space.scratch()));
    return space.norm(this.w);
  }
}
