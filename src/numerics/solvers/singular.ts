import type { Trouble } from "./solver.ts";

/** How a minimum residual method ends when its small least-squares problem loses rank. */
export const SINGULAR_SYSTEM: Trouble = {
  status: "breakdown",
  message:
    "The Krylov space stopped growing before the residual vanished: the matrix, with its preconditioner, is singular, and b is not in its range. Check that the system has a solution.",
};
