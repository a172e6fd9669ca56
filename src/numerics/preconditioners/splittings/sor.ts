import { definePreconditioner } from "../../core/preconditioner.ts";
import { times } from "../../linalg/values.ts";
import { overRelaxation } from "../../toolkit/parameters.ts";
import { factoredPlan, inverseDiagonalOf, relaxedTriangle } from "../factored.ts";
import { emptyTriangle } from "../halves.ts";

/** M = (I + ωLD⁻¹) · D/ω, or backwards D/ω · (I + ωD⁻¹U), for A = L + D + U. */
export const sor = definePreconditioner({
  id: "sor",
  name: "SOR sweep",
  family: "Splittings",
  summary: "One sweep forwards: Gauss–Seidel for ω = 1. Not symmetric.",
  parameters: {
    omega: overRelaxation,
    backward: {
      kind: "flag",
      label: "Backwards",
      help: "Sweep from the last unknown to the first, with the upper triangle.",
      default: false,
      rare: true,
    },
  },
  presets: [
    { name: "Backward SOR sweep", summary: "The same from the last unknown to the first.", values: { backward: true } },
  ],
  about: {
    idea: "The lower triangle of A, with its diagonal divided by ω. Solving with it is one sweep of SOR from a zero start.",
    formulas: [String.raw`M = \frac{D}{\omega} + L`],
    fails: "It is not symmetric, so CG and MINRES need SSOR instead. It cannot be formed if a diagonal entry is zero.",
    cost: "One triangular solve, about half the arithmetic of a product with A.",
    sources: ["Stationary iterative methods (lecture notes)"],
  },

  reversed: ({ backward }) => ({ backward: !backward }),

  *setUp({ omega, backward }, system) {
    const A = system.problem.matrix;
    const inverse = yield* inverseDiagonalOf(A, "A sweep");
    const [full, empty] = [yield* relaxedTriangle(A, backward ? 1 : -1, inverse, omega), emptyTriangle(A)];
    const [lower, upper] = backward ? [empty, full] : [full, empty];
    const plan = yield* factoredPlan({ lower, inverseDiagonal: times(omega, inverse), upper }, system);
    return { ...plan, isHermitian: false };
  },
});
