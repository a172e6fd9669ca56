import type { Vector } from "../linalg/space.ts";
import type { LinearMap } from "../polynomials/polynomial.ts";
import type { Task } from "../task.ts";
import type { SolverContext } from "./solver.ts";
import type { Culprit } from "./symmetric/definiteness.ts";

/** The system B x = M⁻¹b with B = M⁻¹A. */
export interface TransformedSystem {
  readonly residual: Vector;
  readonly applyB: LinearMap;
  /** The product with Bᴴ = AᴴM⁻ᴴ. */
  readonly adjoint: () => Task<LinearMap>;
  readonly signOfB: number;
  readonly culprit: Culprit;
}

/** It takes over `context.r` for its own use. */
export function* transformedSystem({ space, A, M, r, sign }: SolverContext): Task<TransformedSystem> {
  const residual = space.vector();
  yield* M.apply(r, residual);
  return {
    residual,
    *applyB(v, out) {
      A.apply(v, r);
      yield* M.apply(r, out);
    },
    *adjoint() {
      const [adjointOfA, adjointOfM] = [yield* A.adjoint(), yield* M.adjoint()];
      return function* (v, out) {
        yield* adjointOfM(v, r);
        adjointOfA.apply(r, out);
      };
    },
    signOfB: sign * M.sign,
    culprit: M.isIdentity ? "indefinite-matrix" : "indefinite-product",
  };
}
