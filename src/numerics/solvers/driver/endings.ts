import { formatNumber, plural, round } from "../../format.ts";
import type { Status, Trouble } from "../solver.ts";
import { MEASURES, type Measure } from "./measures.ts";

/** What the driver knows when a run ends. */
export interface Evidence {
  readonly residuals: readonly number[];
  readonly criterion: Measure;
  readonly tolerance: number;
  /** The criterion, recomputed from the returned x. */
  readonly reached: number;
  /** The solver's own residual is the criterion, so the two should agree. */
  readonly isComparable: boolean;
  /** ‖A‖‖x‖/‖b‖, which is at most κ for a solution. */
  readonly growth: number;
  readonly hasFixedPolynomial: boolean;
}

/** The ways in which the driver, and not the solver, ends a run. */
export type Verdict = "converged" | "limit" | "stagnated" | "diverged" | "overflow";

const SINGULAR_GROWTH = 1e12;

export function describeEnding(cause: Verdict | Trouble, evidence: Evidence): { status: Status; message: string } {
  const { residuals, criterion, tolerance, reached, growth } = evidence;
  const steps = plural(residuals.length - 1, "step");
  const level = `${MEASURES[criterion].formula} = ${formatNumber(reached, 2)}`;
  const singular =
    growth > SINGULAR_GROWTH &&
    "x has grown out of all proportion to b, so the matrix is singular or nearly so. Check that the system has a solution.";
  const remedy = evidence.hasFixedPolynomial
    ? "The polynomial exceeds 1 on part of the spectrum: make its interval or ellipse cover the spectrum and leave out zero, or use GMRES."
    : "The matrix may be singular, or may not suit this solver or preconditioner: try GMRES alone.";
  switch (cause) {
    case "converged":
      if (residuals.length === 1) return { status: cause, message: "The start already meets the tolerance." };
      return { status: cause, message: `Reached ${level} in ${steps}.` };
    case "stagnated": {
      const rounding = `The solver's own residual is smaller, but rounding errors, or a matrix that does not suit the solver, keep x from following. Ask for a tolerance above that, not ${formatNumber(tolerance)}, or change the method.`;
      return { status: cause, message: `Stuck at ${level}. ${singular || rounding}` };
    }
    case "diverged":
      return {
        status: cause,
        message: `The residual grew to ${formatNumber(residuals.at(-1)!, 2)} in ${steps}. ${remedy}`,
      };
    case "overflow":
      return {
        status: "diverged",
        message: `The numbers overflowed after ${steps}; this is the last sound iterate. ${remedy}`,
      };
    case "limit":
      return {
        status: cause,
        message: `Stopped at the limit of ${steps}, with ${level}. ${singular || outlook(evidence, remedy)}`,
      };
    default:
      return cause;
  }
}

/** Extends the rate of the second half of the run. */
function outlook({ residuals, reached, tolerance, isComparable }: Evidence, remedyForGrowth: string): string {
  const half = residuals.length >> 1;
  const [earlier, last] = [residuals[residuals.length - 1 - half], residuals[residuals.length - 1]];
  if (isComparable && reached > 10 * last)
    return "The solver's own residual is far smaller: it does not suit this matrix. Use GMRES.";
  if (half < 2 || tolerance === 0) return "Raise the limit to go on.";
  if (last > 10 * earlier) return `The residual is growing. ${remedyForGrowth}`;
  if (last > 0.9 * earlier) {
    return "The residual has all but stopped falling. Change the preconditioner or restart less often; if nothing helps, the system may have no solution.";
  }
  const more = Math.ceil((half * Math.log(tolerance / reached)) / Math.log(last / earlier));
  return `At this rate it needs about ${plural(round(more, 2), "more step")}: raise the limit, or use a stronger preconditioner.`;
}
