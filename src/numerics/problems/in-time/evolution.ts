import type { Csr } from "../../linalg/csr.ts";
import type { RunSpec } from "../../parameters.ts";
import type { Task } from "../../task.ts";
import type { Problem } from "../problem.ts";

export const GEURTS =
  "B. J. Geurts, R. van Buuren and H. Lu, Application of polynomial preconditioners to conservation laws";

/** W ∂u/∂t + f(u) = 0, with a diagonal W. */
export interface Evolution {
  readonly weights: Float64Array;
  readonly timeStep: number;
  /** out = f(u). */
  flux(u: Float64Array, out: Float64Array): void;
  /** σW + Δt f′(u). */
  jacobian(u: Float64Array, sigma: number): Task<Csr>;
}

/** Its matrix is the Jacobian of the first step, and its measure the rate of change ‖W⁻¹f(u)‖₁. */
export function* evolving(evolution: Evolution, start: Float64Array): Task<Problem> {
  const f = new Float64Array(start.length);
  return {
    matrix: yield* evolution.jacobian(start, 1),
    evolution,
    start: { re: start },
    goal: {
      isAbsolute: true,
      *size(space, x) {
        evolution.flux(space.view(x).re, f);
        return f.reduce((sum, entry, i) => sum + Math.abs(entry) / evolution.weights[i], 0);
      },
    },
  };
}

/** The stepper with the paper's polynomials on Jacobi. */
export function stepperWith(id: "neumann" | "chebyshev", degree: number): RunSpec {
  return { solver: { id: "bdf2" }, preconditioner: { id, degree, interval: "column-norm", base: { id: "jacobi" } } };
}
