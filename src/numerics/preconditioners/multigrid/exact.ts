import { likeMatrix, type Plan } from "../../core/plan.ts";
import type { System } from "../../core/system.ts";
import { unlessRefused } from "../../errors.ts";
import { rowSizeOf } from "../../linalg/sparse/facts.ts";
import type { Task } from "../../task.ts";
import { directSolves } from "../banded-solve.ts";

/** Small enough to leave the range of a singular matrix alone, and large enough not to blow up rounding outside it. */
const SHIFT = 1e-8;

/** A direct solve on the last level. The finest gives the units if that is all zero. */
export function* exactPlan(system: System, finest: System): Task<Plan> {
  const [A, { facts }] = [system.problem.matrix, system];
  const regular = yield* unlessRefused(directSolves(A, system));
  const unit = rowSizeOf(facts, A) || rowSizeOf(finest.facts, finest.matrix);
  return {
    ...likeMatrix(facts),
    ...(regular ?? (yield* directSolves(A, system, SHIFT * finest.facts.sign * unit))),
    report: { notes: regular ? [] : ["The coarsest matrix is singular, so it is solved with a tiny shift."] },
  };
}
