import { likeMatrix } from "../core/plan.ts";
import { definePreconditioner } from "../core/preconditioner.ts";
import { complex } from "../linalg/complex.ts";
import { factorBanded } from "../linalg/dense/banded.ts";
import type { Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { descentWith, DOIKOV, ROOMY } from "../toolkit/trials.ts";
import { bandedMap, keepFactors } from "./banded-solve.ts";

/** The eigenvalues of M⁻¹A for M = A. */
export function* allOnes({ re }: Values): Task<Values> {
  return { re: re.map(() => 1) };
}

export const inverse = definePreconditioner({
  id: "inverse",
  name: "Exact inverse",
  family: "Solves of a simpler problem",
  summary: "P = B⁻¹: what every polynomial tries to imitate.",
  kinds: ["minimisation"],
  commonFor: ["definite"],
  parameters: {},
  about: {
    idea: "With P = B⁻¹ every eigenvalue of PB is 1, so no polynomial has a better guarantee. On a quadratic that is Newton's method. Elsewhere B only bounds the Hessian, and the steps that remain are the price of the difference.",
    formulas: [String.raw`P = B^{-1}, \qquad \kappa(PB) = 1`],
    fails: "B must be formed and factored, which is what polynomials avoid when it is large.",
    cost: "One factorisation, then one solve in each application.",
    sources: [DOIKOV],
    trial: { ...ROOMY, problem: { id: "logistic" }, runs: [descentWith(), descentWith("inverse")] },
  },

  *setUp(_, system) {
    const { problem, facts } = system;
    const factors = keepFactors(yield* factorBanded(problem.matrix, complex(0)), system);
    return {
      ...likeMatrix(facts),
      bind: (space) => bandedMap(factors, space),
      known: { image: allOnes },
    };
  },
});
