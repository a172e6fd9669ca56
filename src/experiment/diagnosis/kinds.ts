import { formatNumber, plural } from "../../numerics/format.ts";
import { extent } from "../../numerics/linalg/values.ts";
import type { ProblemKind } from "../../numerics/problems/kinds.ts";
import { preconditionerOf } from "../experiment.ts";
import type { Findings } from "./explain.ts";

function leastSquares({ run, outcome, spectrum, image }: Findings): string | undefined {
  if (outcome.status !== "converged" || outcome.misfit === undefined) return undefined;
  const [low, high] = extent(image.re).map((end) => formatNumber(end));
  const matrix = preconditionerOf(run) ? "M⁻¹AᴴA" : "AᴴA";
  return `The ${spectrum.source === "ritz" ? "Ritz values" : "eigenvalues"} of ${matrix} run from ${low} to ${high}, and CGLS is CG on those: ${plural(outcome.history.residuals.length - 1, "step")}. The best fit leaves ‖b − Ax‖ = ${formatNumber(outcome.misfit, 4)}.`;
}

function inTime({ outcome: { status, history, inner, work } }: Findings): string | undefined {
  const steps = history.residuals.length - 1;
  if (status !== "converged" || !inner?.[0]) return undefined;
  return `It came to rest after ${plural(steps, "time step")}, with ${formatNumber(inner[0].iterations / steps, 2)} inner iterations each on average, and ${plural(work.solves, "solve")} with M in all. The polynomial and the spectrum are those of the first step.`;
}

/** For each kind of problem but the square system: why a run behaves as it does. Without a sentence, its message stands. */
export const EXPLANATIONS: Partial<Record<ProblemKind, (findings: Findings) => string | undefined>> = {
  "least-squares": leastSquares,
  "time-stepping": inTime,
};
