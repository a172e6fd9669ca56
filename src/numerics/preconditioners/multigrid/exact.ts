import { likeMatrix, type Plan } from "../../core/plan.ts";
import type { System } from "../../core/system.ts";
import { unlessRefused } from "../../errors.ts";
import { complex } from "../../linalg/complex.ts";
import { factorBanded } from "../../linalg/dense/banded.ts";
import { adjointOf } from "../../linalg/sparse/csr.ts";
import { rowSizeOf } from "../../linalg/sparse/facts.ts";
import type { Task } from "../../task.ts";
import { bandedMap, keepFactors } from "../banded-solve.ts";

/** Small enough to leave the range of a singular matrix alone, and large enough not to blow up rounding outside it. */
const SHIFT = 1e-8;

/** A direct solve on the last level. The finest gives the units if that is all zero. */
export function* exactPlan(system: System, finest: System): Task<Plan> {
  const [A, { facts }] = [system.problem.matrix, system];
  const regular = yield* unlessRefused(factorBanded(A, complex(0)));
  const unit = rowSizeOf(facts, A) || rowSizeOf(finest.facts, finest.matrix);
  const shift = complex(regular ? 0 : SHIFT * finest.facts.sign * unit);
  const factors = keepFactors(regular ?? (yield* factorBanded(A, shift)), system);
  const adjoint = system.lazily(function* () {
    return yield* factorBanded(yield* adjointOf(A), shift);
  });
  return {
    ...likeMatrix(facts),
    bind: (space) => bandedMap(factors, space),
    *bindAdjoint(space) {
      return bandedMap(yield* adjoint(), space);
    },
    report: { notes: regular ? [] : ["The coarsest matrix is singular, so it is solved with a tiny shift."] },
  };
}
