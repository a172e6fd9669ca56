import { KINDS, type ProblemKind } from "../numerics/problems/kinds.ts";
import { COSTS, type Cost } from "./costs.ts";

/** The counts that a table of runs shows, and the first axes of a plot. */
export function mainCosts(
  kind: ProblemKind = "system",
): readonly ["iterations", "matvecs", "innerProducts" | "gradients"] {
  return ["iterations", "matvecs", KINDS[kind].hasGradients ? "gradients" : "innerProducts"];
}

/** Words about A, for a kind whose products are with another matrix. */
export function inTermsOf(kind: ProblemKind = "system", text: string): string {
  return text.replace(/\bA$/, KINDS[kind].multiplies ?? "A");
}

/** The costs that mean something for a kind of problem, with their names. */
export function costNames(kind: ProblemKind = "system"): Record<string, string> {
  const offered = (Object.keys(COSTS) as Cost[]).filter((cost) => cost !== "gradients" || KINDS[kind].hasGradients);
  return Object.fromEntries(offered.map((cost) => [cost, inTermsOf(kind, COSTS[cost].name)]));
}
