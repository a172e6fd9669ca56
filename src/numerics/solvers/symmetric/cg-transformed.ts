import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { defineSolver, type SolverContext } from "../solver.ts";
import { expectPositive, type Culprit } from "./definiteness.ts";

/** The system B x = M⁻¹b with B = M⁻¹A: its first residual, and the product with B. */
export function* transformedSystem({ space, A, M, r, sign }: SolverContext): Task<{
  residual: Vector;
  applyB: (v: Vector, out: Vector) => Task;
  signOfB: number;
  culprit: Culprit;
}> {
  const residual = space.vector();
  yield* M.apply(r, residual);
  return {
    residual,
    *applyB(v, out) {
      A.apply(v, r);
      yield* M.apply(r, out);
    },
    signOfB: sign * M.sign,
    culprit: M.isIdentity ? "indefinite-matrix" : "indefinite-product",
  };
}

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
  monitorsPreconditioned: (_, M) => !M.isIdentity,

  *iterate(context) {
    const { space, x } = context;
    const { residual: r, applyB, signOfB, culprit } = yield* transformedSystem(context);
    const [v, t] = space.vectors(2);
    // Dividing by the first norm keeps the squares in range, whatever the units of M.
    const unit = space.norm(r);
    space.scale(1 / unit, r, v);
    for (let norm = unit; ;) {
      yield* applyB(v, t);
      const curvature = space.realDot(v, t);
      yield* expectPositive(signOfB * curvature, culprit);
      const next = space.step((norm * (norm / unit)) / curvature, v, t, x, r); // x += αv, r −= αBv
      yield { residualNorm: next };
      space.axpby(1 / unit, r, (next / norm) ** 2, v); // v = r + βv
      norm = next;
    }
  },
});
