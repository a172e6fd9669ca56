import { LIMITS } from "../limits.ts";
import type { Parameter } from "../parameters.ts";
import type { Task } from "../task.ts";
import type { Iteration, SolverContext } from "./solver.ts";

export const sweeps = {
  kind: "number",
  label: "Sweeps first",
  help: "Steps of x += M⁻¹(b − Ax) before the solver starts. They count as iterations, and take no inner product.",
  integer: true,
  min: 0,
  max: LIMITS.iterations,
  slider: [0, 100],
  logarithmic: true,
  default: 0,
  rare: true,
} as const satisfies Parameter;

/** Zítko's pre-iterations: m stationary steps put an m-fold root at λ = 1 into any solver's residual polynomial. */
export function* sweepsThen(
  { space, A, M, b, x, r, sign }: SolverContext,
  count: number,
  isPreconditioned: boolean,
  solver: Iteration,
): Iteration {
  const z = space.vector();
  function* watch(): Task<number> {
    if (isPreconditioned) yield* M.apply(r, z);
    return space.norm(isPreconditioned ? z : r);
  }
  for (let sweep = 0; sweep < count; sweep++) {
    yield* M.apply(r, z);
    space.axpy(sign * M.sign, z, x); // x += M⁻¹r
    A.residual(b, x, r);
    // The norm is only for the plot.
    yield { residualNorm: (yield* space.aside(watch())).value };
  }
  yield* solver;
}
