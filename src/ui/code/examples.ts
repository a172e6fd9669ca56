import type { Spec } from "../../experiment/experiment.ts";
import type { Role } from "../../numerics/core/code/script.ts";
import { ownScript } from "../../numerics/preconditioners/own.ts";
import { ownProblem } from "../../numerics/problems/own.ts";
import { ownSolver } from "../../numerics/solvers/own.ts";
import chebyshev from "./examples/chebyshev.m?raw";
import convection from "./examples/convection.m?raw";
import gmres from "./examples/gmres.m?raw";
import jacobi from "./examples/jacobi.m?raw";

export interface Example {
  readonly name: string;
  readonly summary: string;
  readonly code: string;
  /** The lab's own method that does the same. */
  readonly like?: Spec;
}

/** The first of each role is what "Your code" starts with. */
export const EXAMPLES: Readonly<Record<Role, readonly Example[]>> = {
  problem: [
    {
      name: "Poisson",
      summary: "A matrix on a grid, by spdiags and kron.",
      code: ownProblem.parameters.code.initial as string,
    },
    {
      name: "Convection and diffusion",
      summary: "A matrix that is not symmetric, with a b of its own.",
      code: convection,
    },
  ],
  solver: [
    {
      name: "CG",
      summary: "Conjugate gradients, with the run's preconditioner.",
      code: ownSolver.parameters.code.initial as string,
      like: { id: "cg" },
    },
    { name: "GMRES", summary: "Arnoldi's process and Givens rotations.", code: gmres, like: { id: "gmres" } },
    {
      name: "Jacobi",
      summary: "The iteration, with a slider for damping.",
      code: jacobi,
      like: { id: "jacobi-iteration" },
    },
  ],
  preconditioner: [
    {
      name: "SSOR",
      summary: "A matrix M, which the lab factors.",
      code: ownScript.parameters.code.initial as string,
    },
    { name: "Chebyshev", summary: "A handle that applies a polynomial in A.", code: chebyshev },
  ],
};
