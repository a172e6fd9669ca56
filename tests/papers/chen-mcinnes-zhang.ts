// The setting of J. Chen, L. C. McInnes and H. Zhang, Analysis and Practical Use of Flexible BiCGStab.
import { solveOne } from "../support/numerics.ts";

/** −Δu + (4/h) x·∇u + (c/h²)u on N³ nodes. */
export const cdr = (N, c, tolerance = 1e-8, maxIterations = 200) => ({
  problem: {
    id: "convection-diffusion",
    grid: [N, N, N],
    velocity: Array(3).fill(4 * (N + 1)),
    profile: "radial",
    reaction: c * (N + 1) ** 2,
  },
  rhs: { id: "ones" },
  stop: { tolerance, maxIterations },
});

export const BLOCKS = { id: "block-jacobi", blocks: 4 };
const GMRES = { id: "gmres", restart: 30 };

/** A number below 1 is an inner tolerance, and any other a count of inner steps. Without one nothing is nested. */
export function nested(setting, family, rule) {
  const solver = family === "gmres" ? GMRES : { id: family };
  if (!rule) return solveOne(setting, solver, BLOCKS);
  const until = rule < 1 ? { tolerance: rule } : { until: "steps", steps: rule };
  const outer = family === "gmres" ? { ...GMRES, id: "fgmres" } : solver;
  return solveOne(setting, outer, { id: "inner-solver", solver, preconditioner: BLOCKS, ...until });
}

/** Steps and products up to 1e-8, tested after full steps only. Left to itself, BiCGStab may also end halfway. */
export function countsOf(N, c, family, rule) {
  const { status, iterations, work } = nested(cdr(N, c), family, rule);
  if (status !== "converged") return [Infinity, Infinity];
  return [iterations, (family === "gmres" ? work : nested(cdr(N, c, 0, iterations), family, rule).work).matvecs];
}
