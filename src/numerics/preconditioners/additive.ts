import type { Spec } from "../core/parameters.ts";
import { adjointMap, likeMatrix, type Plan } from "../core/plan.ts";
import type { System } from "../core/system.ts";
import { applyLoaded, Operator, type LoadedMatrix } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import { adjointOf, type Csr } from "../linalg/sparse/csr.ts";
import { productOf } from "../linalg/sparse/product.ts";
import { selection, submatrix } from "../linalg/sparse/submatrix.ts";
import type { Task } from "../task.ts";
import { partOf, type Part } from "./part.ts";

/**
 * M⁻¹ = Σ RₛᵀMₛ⁻¹Rₛ, where Mₛ is the block of A for a part of the unknowns, or a preconditioner for that block. With
 * `owns`, each part writes only to the unknowns that it owns.
 */
export function* additivePlan(
  parts: readonly Int32Array[],
  within: Spec | undefined,
  noun: string,
  system: System,
  owns?: (part: number, unknown: number) => boolean,
): Task<Plan> {
  const { problem, facts } = system;
  const blocks: Part[] = [];
  for (const nodes of system.keep(parts))
    blocks.push(yield* partOf(`${noun} ${blocks.length + 1}`, yield* submatrix(problem.matrix, nodes), within, system));
  // All the Rₛ, one under another, and the same without the rows that are not owned.
  const picks = selection(parts, problem.matrix.rows);
  const R = yield* system.load(picks);
  const weights = owns && Float64Array.from(parts.flatMap((nodes, s) => Array.from(nodes, (i) => Number(owns(s, i)))));
  const owned = weights ? yield* system.load({ ...picks, re: weights }) : R;
  const transposed = yield* owned.adjoint();
  const plans = blocks.flatMap(({ plan }) => plan ?? []);

  function between(space: Space, gather: LoadedMatrix, solves: readonly LinearMap[], scatter: LoadedMatrix): LinearMap {
    const [residuals, corrections] = [space.scratch(R.rows), space.scratch(R.rows)];
    return function* (r, z) {
      applyLoaded(gather, r, residuals);
      let from = 0;
      for (const [s, { length }] of parts.entries()) {
        yield* solves[s](space.slice(residuals, from, length), space.slice(corrections, from, length));
        from += length;
      }
      applyLoaded(scatter, corrections, z);
    };
  }

  return {
    ...likeMatrix(facts),
    form: plans.some(({ form }) => form === "changing") ? "changing" : "fixed",
    isComplex: facts.isComplex || plans.some(({ isComplex }) => isComplex),
    isHermitian: facts.isHermitian && !owns && plans.every(({ isHermitian }) => isHermitian),
    bind: (space) =>
      between(
        space,
        R,
        blocks.map(({ bind }) => bind(space)),
        transposed,
      ),
    *bindAdjoint(space) {
      const solves: LinearMap[] = [];
      for (const { bindAdjoint } of blocks) solves.push(yield* bindAdjoint(space));
      return between(space, owned, solves, yield* R.adjoint());
    },
  };
}

/** M⁻¹ + Z(ZᵀAZ)⁻¹Zᵀ, for a real Z. */
export function* withCoarseSpace(plan: Plan, Z: Csr, system: System): Task<Plan> {
  const matrix = yield* productOf(yield* adjointOf(Z), yield* productOf(system.problem.matrix, Z));
  system.leaveUncounted("coarse matrices");
  const coarse = yield* partOf("the coarse space", matrix, undefined, system);
  const spread = yield* system.load(Z);
  const gather = yield* spread.adjoint();

  function sum(space: Space, onBoxes: LinearMap, solve: LinearMap): LinearMap {
    const [small, correction] = [space.scratch(spread.cols), space.vector()];
    const [down, up] = [new Operator(space, gather), new Operator(space, spread)];
    return function* (r, z) {
      yield* onBoxes(r, z);
      down.apply(r, small);
      yield* solve(small, small);
      up.apply(small, correction);
      space.axpy(1, correction, z);
    };
  }

  return {
    ...plan,
    bind: (space, A) => sum(space, plan.bind(space, A), coarse.bind(space)),
    *bindAdjoint(space, A) {
      return sum(space, yield* adjointMap(plan, space, A), yield* coarse.bindAdjoint(space));
    },
  };
}
