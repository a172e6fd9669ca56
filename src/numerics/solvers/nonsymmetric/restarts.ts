import { plural } from "../../format.ts";
import type { Iteration } from "../solver.ts";

/** Cycles in a row that may end without a new smallest recomputed residual. */
const PATIENCE = 3;

/** Ends a restarted method that no longer gains. Give it the residual norms with which each cycle begins and ends. */
export function restartWatch(restart: number): Record<"begin" | "end", (norm: number) => Iteration> {
  let [start, best, idleCycles] = [Infinity, Infinity, 0];
  return {
    *begin(norm) {
      // A steep fall from a setback is no idle cycle.
      idleCycles = norm < best ? 0 : idleCycles + Number(!(norm < start / 10));
      [start, best] = [norm, Math.min(best, norm)];
      if (idleCycles < PATIENCE) return;
      yield {
        status: "stagnated",
        message: "Each cycle reports progress, but b − Ax, recomputed at the restart, no longer falls.",
        advice: "Rounding errors undo the gain. Loosen the tolerance, or use a tamer preconditioner.",
      };
    },
    *end(norm) {
      if (!(norm >= start * (1 - 1e-12))) return;
      const cycle = restart < Infinity ? `A whole cycle of ${plural(restart, "step")}` : "The whole Krylov space";
      yield {
        status: "stagnated",
        message: `${cycle} left the residual as it was, so every later cycle would too.`,
        advice: restart < Infinity ? "Restart less often, or change the preconditioner." : "Change the preconditioner.",
      };
    },
  };
}
