import { LIMITS } from "../../limits.ts";
import { abs } from "../../linalg/complex.ts";
import { ORTHOGONALISATIONS } from "../../linalg/gram-schmidt.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { SINGULAR_SYSTEM } from "../singular.ts";
import { defineSolver } from "../solver.ts";
import { GivensLeastSquares } from "./givens.ts";
import { restartWatch } from "./restarts.ts";

/** GMRES: the smallest residual over the Krylov space, from an orthonormal basis of it. */
export const gmres = defineSolver({
  id: "gmres",
  name: "GMRES",
  family: "Any matrix",
  summary: "Smallest residual for any matrix. Stores a vector for each step.",
  commonFor: ["definite", "indefinite", "nonsymmetric"],
  needs: {},
  parameters: {
    restart: {
      kind: "number",
      label: "Restart",
      help: "Throw the basis away after this many steps, and start again from the current x.",
      integer: true,
      min: 1,
      max: LIMITS.iterations,
      slider: [1, 200],
      logarithmic: true,
      initial: 30,
      absent: "Never",
    },
    side: {
      kind: "choice",
      label: "Side",
      help: "On the right, GMRES minimises ‖r‖. On the left it minimises ‖M⁻¹r‖.",
      options: { right: "Right", left: "Left" },
      default: "right",
      rare: true,
    },
    orthogonalisation: {
      kind: "choice",
      label: "Gram–Schmidt",
      help: "Auto is classical, and repeats once orthogonality is at risk. Selective is modified, and repeats after heavy cancellation.",
      options: {
        auto: "Auto",
        classical: "Classical",
        modified: "Modified",
        selective: "Selective",
        twice: "Modified, twice",
      },
      default: "auto",
      rare: true,
    },
  },
  about: {
    idea: "Build an orthonormal basis of the Krylov space, and solve a small least-squares problem for the combination with the smallest residual. No method that uses as many products with A does better. The price is one stored vector, and one more inner product, for each step; restarting caps both.",
    formulas: [
      String.raw`AM^{-1}V_k = V_{k+1}H_k, \qquad y = \arg\min \|\beta e_1 - H_k y\|, \qquad x_k = x_0 + M^{-1}V_k\,y`,
    ],
    fails:
      "A restart forgets what the basis had learnt. On an indefinite or strongly non-normal matrix the restarted method may stall for ever.",
    cost: "One product with A, one application of M⁻¹, and at step k of a cycle k + 1 inner products in two reductions; twice that once orthogonality is at risk.",
    sources: [
      "Y. Saad and M. H. Schultz, GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems",
    ],
  },
  label: ({ restart, side, orthogonalisation }) =>
    [
      `GMRES${restart ? `(${restart})` : ""}`,
      side === "left" && side,
      orthogonalisation !== "auto" && orthogonalisation,
    ]
      .filter(Boolean)
      .join(", "),
  minimises: ({ restart, side }, M) =>
    restart ? undefined : side === "left" && !M.isIdentity ? "preconditioned-residual" : "residual",
  monitorsPreconditioned: ({ side }, M) => side === "left" && !M.isIdentity,
  cycle: ({ restart }) => restart ?? Infinity,

  *iterate({ space, A, M, b, x, r }, { restart = Infinity, side, orthogonalisation }) {
    const [isLeft, isRight] = [side === "left" && !M.isIdentity, side === "right" && !M.isIdentity];
    const [z, first] = space.vectors(2);
    const V = [first];
    const watch = restartWatch(restart);
    let small = new GivensLeastSquares(0);
    let isCutShort = false;
    // The textbook variants are there to show their own residual parting from the true one, so that is not mended.
    const cutShort = orthogonalisation === "auto" ? (): void => void (isCutShort = true) : undefined;

    /** Whether v_k lies mostly in the span of those before, to which it should be orthogonal. */
    function isDependent(k: number): boolean {
      return k > 0 && space.dots(V.slice(0, k), V[k]).reduce((sum, entry) => Math.hypot(sum, abs(entry)), 0) > 0.5;
    }

    /** out = x + M⁻¹V y. */
    function* solution(out: Vector): Task {
      const y = small.solve();
      space.copy(x, out);
      if (!isRight || y.length === 0) return space.combine(y, V, out);
      space.zero(r);
      space.combine(y, V, r);
      yield* M.apply(r, z);
      space.axpy(1, z, out);
    }

    while (true) {
      if (isLeft) yield* M.apply(r, first);
      const beta = space.norm(isLeft ? first : r);
      if (beta === 0) return;
      yield* watch.begin(beta);
      space.scale(1 / beta, isLeft ? first : r, first);
      small = new GivensLeastSquares(beta);
      const orthogonalise = ORTHOGONALISATIONS[orthogonalisation](space);
      for (let [k, subdiagonal, isBasisLost] = [0, 0, false]; k < restart; k++) {
        const w = (V[k + 1] ??= space.vector());
        if (isRight) yield* M.apply(V[k], z);
        A.apply(isRight ? z : V[k], isLeft ? z : w);
        if (isLeft) yield* M.apply(z, w);
        const column = orthogonalise(V.slice(0, k + 1), w); // w −= Σ h_j v_j
        if (!small.append(column)) {
          isBasisLost ||= orthogonalisation !== "auto" && isDependent(k);
          if (!isBasisLost) yield SINGULAR_SYSTEM;
          // The fault is the basis's, not the matrix's. The textbook goes on for as long as it can divide.
          if (!small.append(column, 0)) break;
        }
        yield {
          residualNorm: small.residualNorm,
          solution,
          restart: cutShort,
          column: { entries: column.h, subdiagonal },
        };
        if ((isBasisLost ? column.norm === 0 : column.isLast) || isCutShort) break;
        space.scale(1 / (subdiagonal = column.norm), w);
      }
      yield* watch.end(small.residualNorm);
      yield* solution(x);
      [small, isCutShort] = [new GivensLeastSquares(0), false];
      A.residual(b, x, r);
    }
  },
});
