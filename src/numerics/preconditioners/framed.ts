import { adjointMap, type Plan } from "../core/plan.ts";
import type { System } from "../core/system.ts";
import { applyLoaded, type LoadedMatrix } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import type { Task } from "../task.ts";

/** Two real matrices with one entry in each row and column: they renumber a vector, and may scale it. */
export interface Framing {
  readonly before: Csr;
  readonly after: Csr;
  /** What each of them takes, if its entries are not all 1. */
  readonly multiplications: number;
}

/** M⁻¹ = after · F⁻¹ · before, for a plan F of the unknowns in another order and other units. */
export function* framed(plan: Plan, framing: Framing | undefined, system: System): Task<Plan> {
  if (!framing) return plan;
  const [before, after] = [yield* system.load(framing.before), yield* system.load(framing.after)];
  const { multiplications } = framing;
  const { factoring } = plan;
  return {
    ...between(before, plan, after, multiplications),
    factoring: factoring && {
      *halves(isEven) {
        const { left, right } = yield* factoring.halves(isEven);
        return {
          left: between(before, left, undefined, multiplications),
          right: between(undefined, right, after, multiplications),
        };
      },
    },
  };
}

type Side = LoadedMatrix | undefined;

function between(before: Side, plan: Plan, after: Side, multiplications: number): Plan {
  function around(first: Side, solve: LinearMap, last: Side, space: Space): LinearMap {
    const held = space.vector();
    return function* (r, z) {
      const [given, solved] = last ? [z, held] : [held, z];
      if (first) applyLoaded(first, r, given);
      yield* solve(first ? given : r, solved);
      if (last) applyLoaded(last, solved, z);
      space.countSolve(first && last ? multiplications : multiplications / 2, false, 0);
    };
  }
  const { form, sign, isComplex, isHermitian } = plan;
  return {
    form,
    sign,
    isComplex,
    isHermitian,
    bind: (space, A) => around(before, plan.bind(space, A), after, space),
    *bindAdjoint(space, A) {
      const [first, last] = [after && (yield* after.adjoint()), before && (yield* before.adjoint())];
      return around(first, yield* adjointMap(plan, space, A), last, space);
    },
  };
}
