import type { Iteration } from "../../core/iteration.ts";
import { monitoredOn } from "../../core/sides.ts";
import { defineSolver, withVariants } from "../../core/solver.ts";
import { hypot } from "../../elementary/powers.ts";
import type { LinearMap, Space, Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { SINGULAR_SYSTEM } from "../singular.ts";
import { expectPositive } from "../symmetric/definiteness.ts";
import { transformedSystem } from "../transformed-system.ts";

interface Bidiagonalising {
  /** The first residual and Aᴴ times it, both divided by its norm φ. They are overwritten. */
  readonly u: Vector;
  readonly p: Vector;
  readonly phi: number;
  readonly apply: LinearMap;
  readonly applyAdjoint: LinearMap;
  /** For a tall A, which is judged by ‖Aᴴr‖. */
  readonly normal?: { readonly solve: LinearMap | undefined };
}

/** Golub and Kahan's bidiagonalisation, with its small least-squares problem solved by rotations. */
function* steps(space: Space, x: Vector, { u, p, phi, apply, applyAdjoint, normal }: Bidiagonalising): Iteration {
  const [w, q, Av] = [space.vector(), space.vector(), space.vector(u.re.length)];
  const v = normal?.solve ? space.vector() : p;
  let [c, s, rho, gain] = [-1, 0, 1, 0];
  let size = space.norm(p);
  function* advance(beta: number): Task {
    yield* applyAdjoint(u, q);
    space.xpby(q, -beta, p); // p = Aᴴu − βp
    size = space.norm(p);
  }
  while (true) {
    // At the least-squares floor Aᴴr is rounding, and a step along it would spoil x.
    if (Math.abs(c) * size <= 32 * Number.EPSILON * gain) yield SINGULAR_SYSTEM;
    gain = Math.max(gain, size);
    let alpha = size;
    if (normal?.solve) {
      yield* normal.solve(p, v);
      const square = space.realDot(p, v);
      yield* expectPositive(square, "indefinite-preconditioner");
      space.scale(1 / (alpha = Math.sqrt(square)), v);
    }
    space.scale(1 / alpha, p);
    space.xpby(v, (-s * alpha) / rho, w);
    yield* apply(v, Av);
    space.xpby(Av, -alpha, u); // βu = Av − αu
    const beta = space.norm(u);
    if (beta > 0) space.scale(1 / beta, u);
    rho = hypot(c * alpha, beta);
    [c, s] = [(-c * alpha) / rho, beta / rho];
    space.axpy((c * phi) / rho, w, x);
    phi *= s;
    if (!normal) yield { residualNorm: phi };
    yield* advance(beta);
    if (normal) yield { residualNorm: phi * Math.abs(c) * size };
  }
}

const square = defineSolver({
  id: "lsqr",
  name: "LSQR",
  family: "Least squares",
  summary: "CG on AᴴA by bidiagonalisation, for square and tall matrices.",
  kinds: ["system", "deblurring"],
  needs: {},
  parameters: {},
  about: {
    idea: "Products with A and Aᴴ in turn build two orthonormal bases, between which A is bidiagonal. Rotations solve the small least-squares problem as it grows. In exact arithmetic these are the steps of CGNR on a square matrix, with the preconditioner on the left, and those of CGLS on a tall one, with a preconditioner for AᴴA.",
    formulas: [String.raw`AV_k = U_{k+1}B_k, \qquad x_k = x_0 + V_k \arg\min_y \big\|\,\|r_0\|\,e_1 - B_ky\,\big\|`],
    fails: "The singular values decide, and they are squared: at worst it needs steps in proportion to κ, not √κ.",
    cost: "One product with A, one with Aᴴ and two norms.",
    sources: [
      "C. C. Paige and M. A. Saunders, LSQR: an algorithm for sparse linear equations and sparse least squares",
    ],
  },
  theory: (_, M) => ({
    rule: "minimises",
    norm: monitoredOn("left", M),
    over: Infinity,
    polynomialIn: "AᴴA",
    side: "left",
  }),

  *iterate(context) {
    const { space, x } = context;
    const { residual: u, applyB: apply, adjoint } = yield* transformedSystem(context);
    const [applyAdjoint, p, phi] = [yield* adjoint(), space.vector(), space.norm(u)];
    space.scale(1 / phi, u);
    yield* applyAdjoint(u, p);
    yield* steps(space, x, { u, p, phi, apply, applyAdjoint });
  },
});

export const lsqr = withVariants(square, {
  kinds: ["least-squares"],
  needs: { preconditioner: "definite" },
  theory: () => ({ rule: "minimises", norm: "energy-error", over: Infinity }),

  *iterate({ space, M, x, r: p, tall: A }) {
    const u = space.vector(A.b.re.length);
    function* apply(v: Vector, out: Vector): Task {
      A.apply(v, out);
    }
    function* applyAdjoint(v: Vector, out: Vector): Task {
      A.applyAdjoint(v, out);
    }
    // The products for p = Aᴴ(b − Ax) have been counted already.
    yield* space.aside(apply(x, u));
    space.xpby(A.b, -1, u);
    const phi = space.norm(u);
    for (const each of [u, p]) space.scale(1 / phi, each);
    yield* steps(space, x, { u, p, phi, apply, applyAdjoint, normal: { solve: M.isIdentity ? undefined : M.apply } });
  },
});
