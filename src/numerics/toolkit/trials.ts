// The papers, and the parts of experiments, that methods of several kinds have in common.
import type { RunSpec } from "../core/parameters.ts";

export const DOIKOV = "N. Doikov and A. Rodomanov, Polynomial preconditioning for gradient methods";

/** The adaptive gradient method: plain, or with a family of polynomials. */
export function descentWith(id?: string, degree?: number, solver = "gradient"): RunSpec {
  return { solver: { id: solver }, preconditioner: id ? { id, ...(degree !== undefined && { degree }) } : undefined };
}

/** Gradient methods take many more steps than Krylov solvers, and these spectra span decades. */
export const ROOMY = { stop: { maxIterations: 20_000 }, view: { stretch: true } } as const;

export const GEURTS =
  "B. J. Geurts, R. van Buuren and H. Lu, Application of polynomial preconditioners to conservation laws";

/** The stepper with the paper's polynomials on Jacobi. */
export function stepperWith(id: "neumann" | "chebyshev", degree: number): RunSpec {
  return { solver: { id: "bdf2" }, preconditioner: { id, degree, interval: "column-norm", base: { id: "jacobi" } } };
}

/** Steps towards a steady flow, with degree + 1 terms of Neumann's sum on block symmetric Gauss–Seidel. */
export function sweepsInPseudoTime(degree: number): RunSpec {
  const base = { id: "block-sgs" };
  return {
    solver: { id: "pseudo-time" },
    preconditioner: degree > 0 ? { id: "neumann", degree, interval: [0, 2], base } : base,
  };
}

export const BLUR_SETTING = {
  problem: { id: "blur" },
  stop: { tolerance: 0, maxIterations: 40 },
  view: { panels: ["restorations", "filter", "convergence"], run: 1, step: 40, convergence: { y: "error" } },
};

export const IMBERTI =
  "D. M. Imberti, Methods for increasing domains of convergence in iterative linear system solvers";
export const RPM_SOURCES = ["Subspace recursive projection method and theory (no author is named)", IMBERTI];
