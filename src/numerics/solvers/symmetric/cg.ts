import { defineSolver } from "../solver.ts";
import { expectPositive } from "./definiteness.ts";

/** Conjugate gradients: minimises the energy norm of the error over the Krylov space. */
export const cg = defineSolver({
  id: "cg",
  name: "CG",
  family: "Symmetric",
  summary: "Conjugate gradients, for symmetric definite matrices.",
  commonFor: ["definite"],
  needs: { matrix: "definite", preconditioner: "definite" },
  minimisesEnergy: true,
  parameters: {
    continueIndefinite: {
      kind: "flag",
      label: "Go on past a wrong sign",
      help: "Mark the step on the curve, instead of stopping.",
      default: false,
      rare: true,
    },
  },
  about: {
    idea: "Of all polynomials R of degree k with R(0) = 1, CG finds the one that leaves the smallest error in the energy norm. It needs no eigenvalues, and only one earlier direction. The residual itself need not fall at every step.",
    formulas: [
      String.raw`\|e_k\|_A = \min_{R(0)=1} \|R(A)\,e_0\|_A \;\le\; 2\left(\frac{\sqrt\kappa-1}{\sqrt\kappa+1}\right)^k \|e_0\|_A`,
    ],
    fails:
      "If A or the preconditioner is indefinite there is no energy to minimise, and a step may divide by zero. On a nonsymmetric matrix the directions are not conjugate.",
    cost: "One product with A, one application of M⁻¹ and three inner products; two without a preconditioner.",
    sources: ["M. R. Hestenes and E. Stiefel, Methods of conjugate gradients for solving linear systems"],
  },

  *iterate({ space, A, M, x, r, sign }, { continueIndefinite }) {
    const [p, Ap] = space.vectors(2);
    const z = M.isIdentity ? r : space.vector();
    yield* M.apply(r, z); // z = M⁻¹r
    space.copy(z, p);
    let rho = space.realDot(r, z);
    while (true) {
      yield* expectPositive(M.sign * rho, "indefinite-preconditioner", continueIndefinite);
      const curvature = A.applyDot(p, Ap); // pᴴAp
      yield* expectPositive(sign * curvature, "indefinite-matrix", continueIndefinite);
      const residualNorm = space.step(rho / curvature, p, Ap, x, r); // x += αp, r −= αAp
      yield { residualNorm };
      yield* M.apply(r, z);
      const next = M.isIdentity ? residualNorm ** 2 : space.realDot(r, z);
      space.xpby(z, next / rho, p); // p = z + βp
      rho = next;
    }
  },
});
