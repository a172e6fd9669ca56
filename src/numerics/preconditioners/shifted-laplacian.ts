import type { Parameter } from "../core/parameters.ts";
import { withSymmetricAdjoint } from "../core/plan.ts";
import { definePreconditioner } from "../core/preconditioner.ts";
import { waveTermOf, type Problem } from "../core/problem.ts";
import { Refusal } from "../errors.ts";
import { add, complex, div, type Complex } from "../linalg/complex.ts";
import { factorBanded } from "../linalg/dense/banded.ts";
import { listOf, valuesOf } from "../linalg/values.ts";
import { bandedMap, keepFactors } from "./banded-solve.ts";

export const beta = {
  kind: "number",
  label: "Shift β",
  help: "The damping, as a share of k². A negative one has the wrong sign for absorbing walls.",
  min: -1000,
  max: 1000,
  slider: [-1, 2],
  default: 0.5,
} as const satisfies Parameter;

/** −iβ(kh)², which has the sign of an absorbing wall's imaginary part. */
export function imaginaryShift(problem: Problem, damping: number): Complex {
  const waveTerm = waveTermOf(problem);
  if (waveTerm === undefined) {
    throw new Refusal("The shifted Laplacian needs a wavenumber, so it suits only Helmholtz.");
  }
  return complex(0, -damping * waveTerm);
}

export const shiftedLaplacian = definePreconditioner({
  id: "shifted-laplacian",
  name: "Shifted Laplacian",
  family: "For waves",
  summary: "Solves the damped wave equation exactly.",
  commonFor: ["waves"],
  parameters: { beta },
  about: {
    idea: "Precondition the wave equation with a damped copy of itself. With reflecting walls the eigenvalues of M⁻¹A lie on the circle through 0 and 1, and with absorbing walls inside it. A smaller shift gathers more of them at 1.",
    formulas: [String.raw`M = A - i\beta (kh)^2 I, \qquad \mu = \frac{\lambda}{\lambda - i\beta(kh)^2}`],
    fails:
      "Eigenvalues of A near zero stay near zero, so the steps still grow with k. M is not Hermitian, so it needs GMRES or BiCGStab.",
    cost: "One complex banded factorisation, then a banded solve in each application.",
    sources: [],
  },

  *setUp(values, system) {
    const { problem } = system;
    const shift = imaginaryShift(problem, values.beta);
    const factors = keepFactors(yield* factorBanded(problem.matrix, shift), system);
    return withSymmetricAdjoint({
      form: "fixed",
      isComplex: true,
      isHermitian: false,
      sign: 1,
      bind: (space) => bandedMap(factors, space),
      known: {
        *image(eigenvalues) {
          return valuesOf(listOf(eigenvalues).map((lambda) => div(lambda, add(lambda, shift))));
        },
      },
    });
  },
});
