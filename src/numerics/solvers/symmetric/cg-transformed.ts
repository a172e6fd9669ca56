import { defineSolver } from "../../core/solver.ts";
import { transformedSystem } from "../transformed-system.ts";
import { expectPositive } from "./definiteness.ts";

/** Saad's Algorithm 1: plain CG on p(A)A x = p(A) b. */
export const cgTransformed = defineSolver({
  id: "cg-transformed",
  name: "CG on p(A)A",
  family: "Symmetric",
  summary: "Saad's Algorithm 1: plain CG on the system multiplied by p(A).",
  needs: { matrix: "definite", preconditioner: "commuting" },
  parameters: {},
  about: {
    idea: "A polynomial in A commutes with A, so B = p(A)A is symmetric and plain CG can run on it. It minimises the error in the norm of B, not of A, so its steps differ slightly from those of preconditioned CG. The residual that it knows is p(A)r.",
    formulas: [String.raw`p(A)A\,x = p(A)\,b`],
    fails: "B must be definite. With any preconditioner but a polynomial in A it is not symmetric.",
    cost: "d + 1 products with A and two inner products, in two reductions.",
    sources: ["Y. Saad, Practical use of polynomial preconditionings for the conjugate gradient method"],
  },
  theory: () => ({ rule: "adapts", side: "left" }),

  *iterate(context) {
    const { space, x, showBasis } = context;
    const { residual: r, applyB, signOfB, culprit } = yield* transformedSystem(context);
    const [v, t] = space.vectors(2);
    // Dividing by the first norm keeps the squares in range, whatever the units of M.
    const unit = space.norm(r);
    space.scale(1 / unit, r, v);
    let norm = unit;
    while (true) {
      yield* applyB(v, t);
      const curvature = space.realDot(v, t);
      yield* expectPositive(signOfB * curvature, culprit);
      showBasis?.({ v: r, alternates: true });
      const next = space.step((norm * (norm / unit)) / curvature, v, t, x, r); // x += αv, r −= αBv
      yield { residualNorm: next };
      space.axpby(1 / unit, r, (next / norm) ** 2, v); // v = r + βv
      norm = next;
    }
  },
});
