import { defineSolver } from "../../core/solver.ts";
import { onSide, type Basis } from "./basis.ts";
import { arnoldiCycles } from "./cycles.ts";
import { restart, RESTART_ANGLE, withRestart } from "./restarts.ts";

/** Flexible GMRES: it keeps what the preconditioner returned, and so never has to ask it twice. */
export const fgmres = defineSolver({
  id: "fgmres",
  name: "FGMRES",
  family: "Flexible",
  summary: "GMRES for a preconditioner that changes. Stores two vectors for each step.",
  needs: {},
  parameters: { restart },
  about: {
    idea: "GMRES ends a cycle by applying M⁻¹ to a combination of its basis, which is right only if M never changed. FGMRES stores each preconditioned vector, and combines those. The residual is still the smallest over the directions that it has seen. With a fixed M the iterates are those of GMRES.",
    formulas: [String.raw`z_j = M_j^{-1}v_j, \qquad AZ_k = V_{k+1}H_k, \qquad x_k = x_0 + Z_k\,y`],
    fails:
      "It breaks down if a new direction depends on the earlier ones, which a changing preconditioner can cause even when A is regular.",
    cost: "That of GMRES, and twice its storage.",
    sources: ["D. M. Imberti, Methods for Increasing Domains of Convergence in Iterative Linear System Solvers"],
  },
  theory: ({ restart = Infinity }) => ({
    rule: "minimises",
    norm: "residual",
    over: restart,
    isFlexible: true,
    basis: { cycle: restart, vectorsPerStep: 2 },
  }),
  traces: [RESTART_ANGLE],
  label: (values) => withRestart("FGMRES", values.restart),

  *iterate(context, values) {
    const { space } = context;
    const { arnoldi, K, z, first, start } = yield* onSide(context, "right");
    const Z = K.right ? [z] : arnoldi.V;
    const basis: Basis = {
      V: arnoldi.V,
      first,
      start,
      extend: () => arnoldi.step((v, w, k) => K.apply(v, (Z[k] ??= space.vector()), w)), // z_k = M⁻¹v_k, w = Az_k
      *correct(y, x) {
        space.combine(y, Z, x); // x += Zy
      },
    };
    yield* arnoldiCycles(context, basis, values.restart ?? Infinity, "smallest");
  },
});
