import { monitoredOn, sideOrWeight, withSide } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { krylovBasis } from "./basis.ts";
import { arnoldiCycles } from "./cycles.ts";
import { restart, RESTART_ANGLE, withRestart } from "./restarts.ts";

/** GMRES: the smallest residual over the Krylov space, from an orthonormal basis of it. */
export const gmres = defineSolver({
  id: "gmres",
  name: "GMRES",
  family: "Orthogonal basis",
  summary: "Smallest residual for any matrix. Stores a vector for each step.",
  commonFor: ["definite", "indefinite", "nonsymmetric"],
  needs: {},
  parameters: {
    restart,
    side: sideOrWeight,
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
      applies: ({ side }) => side !== "weighted",
    },
  },
  about: {
    idea: "Build an orthonormal basis of the Krylov space, and solve a small least-squares problem for the combination with the smallest residual. Until it restarts, no polynomial of the same degree leaves a smaller one. The price is one stored vector, and one more inner product, for each step; restarting caps both.",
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
  theory: ({ restart = Infinity, side }, M) => ({
    rule: "minimises",
    norm: monitoredOn(side, M),
    over: restart,
    basis: { cycle: restart, vectorsPerStep: side === "weighted" ? 2 : 1 },
  }),
  traces: [RESTART_ANGLE],
  label: (values) =>
    withSide(withRestart("GMRES", values.restart), values.side) +
    (values.orthogonalisation === "auto" ? "" : `, ${values.orthogonalisation}`),

  *iterate(context, values) {
    const steps = values.restart ?? Infinity;
    const basis = yield* krylovBasis(context, values.side, steps, values.orthogonalisation);
    yield* arnoldiCycles(context, basis, steps, "smallest");
  },
});
