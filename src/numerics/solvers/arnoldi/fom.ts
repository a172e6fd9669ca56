import { sideOrWeight, withSide } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { krylovBasis } from "./basis.ts";
import { arnoldiCycles } from "./cycles.ts";
import { restart, RESTART_ANGLE, withRestart } from "./restarts.ts";

/** The full orthogonalisation method: the basis of GMRES, with the condition of CG. */
export const fom = defineSolver({
  id: "fom",
  name: "FOM",
  family: "Orthogonal basis",
  summary: "GMRES's twin: the residual is orthogonal to the basis, and peaks where GMRES stalls.",
  needs: {},
  parameters: { restart, side: sideOrWeight },
  about: {
    idea: "Build the same orthonormal basis as GMRES, and ask that the residual be orthogonal to it. That is a small square system, whose eigenvalues, the Ritz values, are the roots of the residual polynomial. On a symmetric definite matrix this is CG. Each plateau of GMRES is a peak of FOM.",
    formulas: [
      String.raw`H_k\,y = \beta e_1, \qquad \|r_k^{\text{FOM}}\| = \frac{\|r_k^{\text{GMRES}}\|}{\sqrt{1 - \left(\|r_k^{\text{GMRES}}\| / \|r_{k-1}^{\text{GMRES}}\|\right)^2}}`,
    ],
    fails:
      "Where GMRES gains nothing, H is singular and that step has no iterate: the one before stays. With restarts the residual can grow from cycle to cycle.",
    cost: "That of GMRES.",
    sources: [
      "W. Hackbusch, Iterative Solution of Large Sparse Systems of Equations",
      "G. Starke, Field-of-values analysis of preconditioned iterative methods for nonsymmetric elliptic problems",
    ],
  },
  theory: ({ restart = Infinity, side }) => ({
    rule: "adapts",
    isGalerkin: true,
    basis: { cycle: restart, vectorsPerStep: side === "weighted" ? 2 : 1 },
  }),
  traces: [RESTART_ANGLE],
  label: (values) => withSide(withRestart("FOM", values.restart), values.side),

  *iterate(context, values) {
    const steps = values.restart ?? Infinity;
    yield* arnoldiCycles(context, yield* krylovBasis(context, values.side, steps), steps, "orthogonal");
  },
});
