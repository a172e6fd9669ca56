import type { ProjectedColumn } from "../../core/iteration.ts";
import { defineSolver } from "../../core/solver.ts";
import { expectPositive } from "./definiteness.ts";
import { ResidualBasis } from "./reorthogonalisation.ts";

/** Conjugate gradients: minimises the energy norm of the error over the Krylov space. */
export const cg = defineSolver({
  id: "cg",
  name: "CG",
  family: "Symmetric",
  summary: "Conjugate gradients, for symmetric definite matrices.",
  commonFor: ["definite"],
  needs: { matrix: "definite", preconditioner: "definite" },
  flexibleTwin: "fcg",
  parameters: {
    continueIndefinite: {
      kind: "flag",
      label: "Go on past a wrong sign",
      help: "Mark the step on the curve, instead of stopping.",
      default: false,
      rare: true,
    },
    reorthogonalise: {
      kind: "flag",
      label: "Reorthogonalise",
      help: "Keep every residual, and make each new one orthogonal to them. It stands in for exact arithmetic.",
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
      "If A is indefinite there is no energy to minimise. If A or the preconditioner is, a step may divide by zero, though CG often gets through. On a nonsymmetric matrix the directions are not conjugate.",
    cost: "One product with A, one application of M⁻¹ and three inner products; two without a preconditioner.",
    sources: ["M. R. Hestenes and E. Stiefel, Methods of conjugate gradients for solving linear systems"],
  },
  theory: ({ reorthogonalise }) => ({
    rule: "minimises",
    norm: "energy-error",
    over: Infinity,
    basis: reorthogonalise ? { cycle: Infinity, vectorsPerStep: 1 } : undefined,
  }),
  label: ({ reorthogonalise }) => (reorthogonalise ? "Reorthogonalised CG" : "CG"),

  *iterate({ space, A, M, x, r, sign, showBasis }, { continueIndefinite, reorthogonalise }) {
    const [p, Ap] = space.vectors(2);
    const z = M.isIdentity ? r : space.vector();
    const earlier = reorthogonalise ? new ResidualBasis(space) : undefined;
    yield* M.apply(r, z); // z = M⁻¹r
    space.copy(z, p);
    let rho = space.realDot(r, z);
    let beta = 0;
    let alphaOld = Infinity;
    while (true) {
      yield* expectPositive(M.sign * rho, "indefinite-preconditioner", continueIndefinite);
      earlier?.keep(r, z, rho);
      const curvature = A.applyDot(p, Ap); // pᴴAp
      yield* expectPositive(sign * curvature, "indefinite-matrix", continueIndefinite);
      const alpha = rho / curvature;
      const column = lanczosColumn(alpha, alphaOld, beta);
      showBasis?.({ v: r, dual: z, column, alternates: true });
      let residualNorm = space.step(alpha, p, Ap, x, r); // x += αp, r −= αAp
      if (earlier) residualNorm = earlier.project(r);
      yield { residualNorm, column };
      yield* M.apply(r, z); // z = M⁻¹r
      const rhoNew = M.isIdentity ? residualNorm ** 2 : space.realDot(r, z);
      beta = rhoNew / rho;
      space.xpby(z, beta, p); // p = z + βp
      rho = rhoNew;
      alphaOld = alpha;
    }
  },
});

/** CG's scalars hold the Lanczos matrix, and so the Ritz values, at no cost. */
function lanczosColumn(alpha: number, alphaOld: number, beta: number): ProjectedColumn {
  const above = alphaOld === Infinity ? [] : [beta / alphaOld];
  return { entries: [...above, 1 / alpha + beta / alphaOld], subdiagonal: 1 / alphaOld };
}
