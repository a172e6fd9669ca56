import { commutes } from "../../core/plan.ts";
import { defineSolver } from "../../core/solver.ts";
import { hypot } from "../../elementary/powers.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { SINGULAR_SYSTEM } from "../singular.ts";
import { expectPositive } from "./definiteness.ts";

/** MINRES: the Lanczos process, with the small least-squares problem solved by rotations as it grows. */
export const minres = defineSolver({
  id: "minres",
  name: "MINRES",
  family: "Symmetric",
  summary: "Smallest residual for symmetric matrices, definite or not.",
  commonFor: ["definite", "indefinite"],
  needs: { matrix: "hermitian", preconditioner: "definite-or-commuting" },
  parameters: {},
  about: {
    idea: "For a symmetric matrix the Krylov basis obeys a three-term recurrence, so the smallest residual can be found without storing it. With a polynomial alone, MINRES runs on A p(A), which is symmetric whatever the sign of p. Any other preconditioner must be definite, and then the residual is smallest in the norm of M⁻¹.",
    formulas: [
      String.raw`\|r_k\| = \min_{R(0)=1} \|R(A)\,r_0\|, \qquad \beta_{k+1} v_{k+1} = A v_k - \alpha_k v_k - \beta_k v_{k-1}`,
    ],
    fails:
      "Eigenvalues on both sides of zero slow it down: the curve falls in stairs. On a nonsymmetric matrix the residual that it reports is not the true one.",
    cost: "One product with A, one application of M⁻¹ and two inner products; up to two more if M is not a polynomial in A.",
    sources: ["C. C. Paige and M. A. Saunders, Solution of sparse indefinite systems of linear equations"],
  },
  theory: (_, M) => ({ rule: "minimises", norm: commutes(M) ? "residual" : "weighted-residual", over: Infinity }),

  *iterate({ space, A, M, x, r, showBasis }) {
    // A polynomial in A is folded into the matrix. Any other M defines the inner product.
    const isFolded = commutes(M);
    let [v, w, wOld, t, z] = space.vectors(5);
    function* squareInM(u: Vector): Task<number> {
      yield* M.apply(u, z);
      return M.sign * space.realDot(u, z);
    }
    space.copy(r, t);
    let square = isFolded ? 1 : yield* squareInM(t);
    yield* expectPositive(square, "indefinite-preconditioner");
    let beta = isFolded ? space.norm(t) : Math.sqrt(square);
    let [phi, c, s, cOld, sOld, size] = [beta, 1, 0, 1, 0, 0];
    let coupling = 0;
    while (beta !== 0) {
      [v, t] = [t, v];
      space.scale(1 / beta, v);
      if (isFolded) yield* M.apply(v, z);
      else space.scale(M.sign / beta, z); // z = M⁻¹v
      // Taking βv₋ off before α is formed keeps the basis orthogonal for longer (Paige).
      A.recur({ a: 1, b: 0, c: -coupling, d: 0 }, z, z, t); // t = Az − βv₋
      const alpha = space.realDot(isFolded ? v : z, t);
      const diagonal = isFolded ? alpha : M.sign * alpha;
      const column = { entries: coupling === 0 ? [diagonal] : [coupling, diagonal], subdiagonal: coupling };
      showBasis?.({ v, dual: isFolded ? v : z, column, alternates: !isFolded && M.sign < 0 });

      // Rotate the new column (coupling, α, β) of the tridiagonal matrix by the two rotations before.
      const [far, near, delta] = [sOld * coupling, s * alpha + cOld * c * coupling, c * alpha - cOld * s * coupling];
      space.xpby(z, -far, wOld);
      space.axpy(-near, w, wOld);
      [w, wOld] = [wOld, w]; // ρw = z − near·w₋ − far·w₋₋

      beta = space.subtract([alpha], [v], t); // t −= αv
      if (!isFolded && beta !== 0) {
        square = yield* squareInM(t);
        yield* expectPositive(square, "indefinite-preconditioner");
        beta = Math.sqrt(square);
      }
      const rho = hypot(delta, beta);
      size = Math.max(size, hypot(alpha, beta));
      if (rho <= 32 * Number.EPSILON * size) yield SINGULAR_SYSTEM;
      [cOld, sOld, c, s] = [c, s, delta / rho, beta / rho];
      space.scale(1 / rho, w);
      space.axpy(c * phi, w, x);
      if (!isFolded) space.axpby((-c * phi) / rho, t, s * s, r); // r = s²r − (cφ/ρ)t
      phi *= -s;
      yield { residualNorm: isFolded ? Math.abs(phi) : space.norm(r), column };
      coupling = beta;
    }
  },
});
