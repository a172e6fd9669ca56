import { likeMatrix, type Plan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { complex } from "../../linalg/complex.ts";
import { factorBanded } from "../../linalg/dense/banded.ts";
import { imageUnder } from "../../polynomials/polynomial.ts";
import { rationalMap } from "../../polynomials/rational.ts";
import { bandedMap, keepFactors } from "../banded-solve.ts";
import { GUILLAUME, PARAMETERS, unitOfShift } from "./shift.ts";

export const rational = definePreconditioner({
  id: "rational",
  name: "Rational",
  family: "Rational",
  summary: "Solves with A + αI exactly, and undoes the shift term by term.",
  shape: "rational",
  parameters: PARAMETERS,
  about: {
    idea: "1/λ is a geometric series in α/(λ + α). Cut it off, and it is a polynomial in 1/(λ + α), which takes only solves with the shifted matrix. Every eigenvalue well above α lands next to 1. For a definite A it is definite too, so CG applies.",
    formulas: [
      String.raw`p(\lambda) = \sum_{i=0}^{d} \frac{\alpha^i}{(\lambda+\alpha)^{i+1}}, \qquad 1 - \lambda p(\lambda) = \left(\frac{\alpha}{\lambda+\alpha}\right)^{d+1}`,
    ],
    fails:
      "Eigenvalues within α of −α are made worse. And a matrix that can be factored when shifted could be factored as it is: this is the ideal that the version on ILU imitates.",
    cost: "One banded factorisation, then degree + 1 banded solves in each application.",
    sources: [GUILLAUME],
    trial: {
      problem: { id: "plate" },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: { id: "rational", degree: 2 } }],
    },
  },

  *setUp({ degree, shift: share }, system) {
    const { problem, facts, backend } = system;
    const p = { form: "rational", degree, shift: facts.sign * share * (yield* unitOfShift(system)) } as const;
    let bind: Plan["bind"];
    if (degree === 0) {
      const factors = keepFactors(yield* factorBanded(problem.matrix, complex(p.shift)), system);
      bind = (space) => bandedMap(factors, space);
    } else {
      // All degrees rest on the plan of degree 0, so that a drag does not factor again.
      const { plan } = yield* system.setUp({ id: "rational", degree: 0, shift: share });
      bind = (space, A) => rationalMap(p, space, plan.bind(space, A));
    }
    return {
      design: {
        polynomial: p,
        *roots() {
          return { re: new Float64Array(0) };
        },
      },
      ...likeMatrix(facts),
      form: "commuting",
      bind,
      known: { image: (eigenvalues) => imageUnder(backend, p, eigenvalues) },
    };
  },
});
