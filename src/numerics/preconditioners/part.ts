import { Mistake } from "../core/code/script.ts";
import type { Spec } from "../core/parameters.ts";
import { adjointMap, type Plan } from "../core/plan.ts";
import { bindWithin, type Preconditioned, type System } from "../core/system.ts";
import { Refusal } from "../errors.ts";
import { Operator } from "../linalg/operator.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import type { Task } from "../task.ts";
import { directSolves, type Solves } from "./banded-solve.ts";

/** What stands for the inverse of a box, a block or a coarse matrix. */
export interface Part extends Solves {
  /** An exact solve has none. */
  readonly plan?: Plan;
}

/** By a preconditioner, or without one exactly. A refusal begins with `name`, as in "In subdomain 3: ". */
export function* partOf(name: string, matrix: Csr, by: Spec | undefined, system: System): Task<Part> {
  try {
    if (!by) return yield* directSolves(matrix, system);
    return partBy(yield* (yield* system.derive(matrix)).setUp(by));
  } catch (error) {
    throw error instanceof Refusal && !(error instanceof Mistake) ? new Refusal(`In ${name}: ${error.message}`) : error;
  }
}

function partBy(M: Preconditioned): Part {
  return {
    plan: M.plan,
    bind: (space) => bindWithin(space, M),
    bindAdjoint(outer) {
      const space = outer.beside(M.system.matrix.cols);
      return adjointMap(M.plan, space, new Operator(space, M.system.matrix));
    },
  };
}
