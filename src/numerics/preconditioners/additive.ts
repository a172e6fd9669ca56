import { likeMatrix, type Plan } from "../core/plan.ts";
import type { Spec } from "../core/parameters.ts";
import { bindWithin, type System } from "../core/system.ts";
import { Refusal } from "../errors.ts";
import { complex } from "../linalg/complex.ts";
import { factorBanded } from "../linalg/dense/banded.ts";
import { applyLoaded } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import { selection, submatrix } from "../linalg/sparse/submatrix.ts";
import type { Task } from "../task.ts";
import { bandedMap, keepFactors } from "./banded-solve.ts";

/** M⁻¹ = Σ RₛᵀMₛ⁻¹Rₛ, where Mₛ is the block of A for a part of the unknowns, or a preconditioner for that block. */
export function* additivePlan(
  parts: readonly Int32Array[],
  within: Spec | undefined,
  noun: string,
  system: System,
): Task<Plan> {
  const { problem, facts } = system;
  const blocks: Block[] = [];
  for (const nodes of system.keep(parts)) {
    try {
      blocks.push(yield* solverOf(yield* submatrix(problem.matrix, nodes), within, system));
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`In ${noun} ${blocks.length + 1}: ${error.message}`) : error;
    }
  }
  // All the Rₛ, one under another.
  const R = yield* system.load(selection(parts, problem.matrix.rows));
  const transposed = yield* R.adjoint();
  const plans = blocks.flatMap(({ plan }) => plan ?? []);
  return {
    ...likeMatrix(facts),
    form: plans.some(({ form }) => form === "changing") ? "changing" : "fixed",
    isComplex: facts.isComplex || plans.some(({ isComplex }) => isComplex),
    isHermitian: facts.isHermitian && plans.every(({ isHermitian }) => isHermitian),
    bind(space) {
      const [residuals, corrections] = [space.scratch(R.rows), space.scratch(R.rows)];
      const solves = blocks.map(({ bind }) => bind(space));
      return function* (r, z) {
        applyLoaded(R, r, residuals);
        let from = 0;
        for (const [s, { length }] of parts.entries()) {
          yield* solves[s](space.slice(residuals, from, length), space.slice(corrections, from, length));
          from += length;
        }
        applyLoaded(transposed, corrections, z);
      };
    },
  };
}

interface Block {
  readonly bind: (space: Space) => LinearMap;
  /** An exact solve has none. */
  readonly plan?: Plan;
}

function* solverOf(block: Csr, within: Spec | undefined, system: System): Task<Block> {
  if (!within) {
    const factors = keepFactors(yield* factorBanded(block, complex(0)), system);
    return { bind: (space) => bandedMap(factors, space) };
  }
  const M = yield* (yield* system.derive(block)).setUp(within);
  return { bind: (space) => bindWithin(space, M), plan: M.plan };
}
