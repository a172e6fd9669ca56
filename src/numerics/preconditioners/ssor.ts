import { gershgorinInterval } from "../analysis/gershgorin.ts";
import { mul } from "../linalg/complex.ts";
import { valueAt } from "../linalg/values.ts";
import type { Interval } from "../parameters.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";
import { factoredPlan, inverseDiagonalOf, triangleOf } from "./factored.ts";
import { definePreconditioner } from "./preconditioner.ts";

/** M = (I + ωLD⁻¹) · D/(ω(2 − ω)) · (I + ωD⁻¹U), for A = L + D + U. */
export const ssor = definePreconditioner({
  id: "ssor",
  name: "SSOR",
  family: "Splittings",
  summary: "One over-relaxed sweep forwards and one backwards.",
  parameters: {
    omega: { kind: "number", label: "Relaxation ω", above: 0, below: 2, slider: [0.05, 1.99], default: 1 },
  },
  about: {
    idea: "A Gauss–Seidel sweep down the unknowns and one back up, which together are symmetric. With ω = 1 this is symmetric Gauss–Seidel. For Poisson, ω near 2/(1 + πh) brings the condition number from order 1/h² to order 1/h.",
    formulas: [String.raw`M = \frac{1}{\omega(2-\omega)}\,(D + \omega L)\,D^{-1}(D + \omega U)`],
    fails:
      "It cannot be formed if a diagonal entry is zero, and it is definite only if the diagonal has one sign. Each unknown waits for the one before, so it does not run in parallel.",
    cost: "Two triangular solves, about as much arithmetic as one product with A.",
    sources: ["H. Voss, Iterative Projection Methods for Sparse Linear Systems and Eigenproblems"],
  },

  *setUp({ omega }, context) {
    const A = context.problem.matrix;
    const inverse = yield* inverseDiagonalOf(A, "SSOR");
    const [lower, upper] = [yield* triangleOf(A, -1), yield* triangleOf(A, 1)];
    for (const T of [lower, upper]) {
      for (let i = 0; i < A.rows; i++) {
        if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
        for (let at = T.rowStart[i]; at < T.rowStart[i + 1]; at++) {
          const entry = mul(valueAt(T, at), valueAt(inverse, T === lower ? T.column[at] : i));
          T.re[at] = omega * entry.re;
          if (T.im) T.im[at] = omega * entry.im;
        }
      }
    }
    const gain = (entry: number): number => omega * (2 - omega) * entry;
    const inverseDiagonal = { re: inverse.re.map(gain), im: inverse.im?.map(gain) };
    const plan = yield* factoredPlan({ lower, inverseDiagonal, upper }, context);
    // For Hermitian A with a diagonal of one sign, M − A is semidefinite, so no eigenvalue of M⁻¹A exceeds 1.
    // None is negative if A is semidefinite, which its own discs may show.
    function* upToOne(): Task<Interval> {
      const [low, high] = yield* gershgorinInterval(A);
      return [(plan.sign > 0 ? low : -high) >= -1e-14 * (high - low) ? 0 : -Infinity, 1];
    }
    const isBounded = plan.isHermitian && inverse.re.every((entry) => entry * plan.sign > 0);
    return { ...plan, enclosure: isBounded ? upToOne : undefined };
  },
});
