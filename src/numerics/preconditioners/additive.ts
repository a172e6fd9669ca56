import { likeMatrix, type Plan } from "../core/plan.ts";
import type { Spec } from "../core/parameters.ts";
import { bindWithin, type System } from "../core/system.ts";
import { Refusal, unlessRefused } from "../errors.ts";
import { complex } from "../linalg/complex.ts";
import { factorBanded } from "../linalg/dense/banded.ts";
import { applyLoaded, Operator } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import { adjointOf, type Csr } from "../linalg/sparse/csr.ts";
import { productOf } from "../linalg/sparse/product.ts";
import { selection, submatrix } from "../linalg/sparse/submatrix.ts";
import type { Task } from "../task.ts";
import { bandedMap, keepFactors } from "./banded-solve.ts";

/** M⁻¹ = Σ RₛᵀMₛ⁻¹Rₛ, where Mₛ is the block of A for a part of the unknowns, or a preconditioner for that block.
 * With `owns`, each part writes only to the unknowns that it owns. */
export function* additivePlan(
  parts: readonly Int32Array[],
  within: Spec | undefined,
  noun: string,
  system: System,
  owns?: (part: number, unknown: number) => boolean,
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
  const picks = selection(parts, problem.matrix.rows);
  const R = yield* system.load(picks);
  const weights = owns && Float64Array.from(parts.flatMap((nodes, s) => Array.from(nodes, (i) => Number(owns(s, i)))));
  const transposed = yield* weights ? system.load(yield* adjointOf({ ...picks, re: weights })) : R.adjoint();
  const plans = blocks.flatMap(({ plan }) => plan ?? []);
  return {
    ...likeMatrix(facts),
    form: plans.some(({ form }) => form === "changing") ? "changing" : "fixed",
    isComplex: facts.isComplex || plans.some(({ isComplex }) => isComplex),
    isHermitian: facts.isHermitian && !owns && plans.every(({ isHermitian }) => isHermitian),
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

/** M⁻¹ + Z(ZᵀAZ)⁻¹Zᵀ, for a real Z. */
export function* withCoarseSpace(plan: Plan, Z: Csr, system: System): Task<Plan> {
  const coarse = yield* productOf(yield* adjointOf(Z), yield* productOf(system.problem.matrix, Z));
  system.leaveUncounted("coarse matrices");
  const exact = yield* unlessRefused(solverOf(coarse, undefined, system));
  if (!exact) throw new Refusal("The matrix of the coarse space is singular to working precision.");
  const spread = yield* system.load(Z);
  const gather = yield* spread.adjoint();
  return {
    ...plan,
    bind(space, A) {
      const [onBoxes, solve] = [plan.bind(space, A), exact.bind(space)];
      const [small, correction] = [space.scratch(Z.cols), space.vector()];
      const [down, up] = [gather, spread].map((matrix) => new Operator(space, matrix));
      return function* (r, z) {
        yield* onBoxes(r, z);
        down.apply(r, small);
        yield* solve(small, small);
        up.apply(small, correction);
        space.axpy(1, correction, z);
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
