import { abs, type Scalar } from "../../linalg/complex.ts";
import type { Iteration } from "../solver.ts";

export const REISSEL = "M. Reissel, 3D Eddy-Current Computation Using Krylov Subspace Methods";

/** A residual that one step multiplies by this much has no digit left. */
const WIPED_OUT = 1e14;

/** The ways in which a method that tests its residuals against a shadow vector can break down. */
export function breakdownChecks(method: string): {
  /** σ, the denominator of α. */
  sigma: (value: Scalar) => Iteration;
  /** A σ that is only rounding shows in the residual norms before and after the step. */
  growth: (before: number, after: number) => Iteration;
  /** ρ, the denominator of the next β. */
  rho: (value: Scalar) => Iteration;
  omega: (value: Scalar) => Iteration;
} {
  function* stopIf(isZero: boolean, cause: string): Iteration {
    if (!isZero) return;
    yield {
      status: "breakdown",
      message: `${method} would divide by zero: ${cause}.`,
      advice: "Use GMRES, or another start.",
    };
  }
  const noStep = "Ap is orthogonal to the shadow vector";
  return {
    sigma: (value) => stopIf(abs(value) === 0, noStep),
    growth: (before, after) => stopIf(after > WIPED_OUT * before, noStep),
    rho: (value) => stopIf(abs(value) === 0, "the residual is orthogonal to the shadow vector"),
    omega: (value) => stopIf(abs(value) === 0, "the smoothing step has length ω = 0"),
  };
}
