import { Refusal } from "../errors.ts";
import { KINDS, type ProblemKind } from "./kinds.ts";

/** The ways to say how good an iterate is. Each can be the stopping criterion, or a further curve. */
export const MEASURES = {
  residual: { name: "Residual", formula: "‖b − Ax‖ / ‖b‖" },
  "first-residual": { name: "Residual against the first", formula: "‖b − Ax‖ / ‖r₀‖" },
  "preconditioned-residual": { name: "Preconditioned residual", formula: "‖M⁻¹r‖ / ‖M⁻¹b‖" },
  "weighted-residual": { name: "Residual in the norm of M⁻¹", formula: "√(rᴴM⁻¹r), against the first" },
  "own-residual": { name: "Residual on the solver's side", formula: "‖M₁⁻¹r‖ / ‖M₁⁻¹r₀‖" },
  error: { name: "Error", formula: "‖e‖ / ‖e₀‖" },
  "energy-error": { name: "Energy error", formula: "‖e‖ₐ / ‖e₀‖ₐ" },
} as const;

export type Measure = keyof typeof MEASURES;

export const NO_ENERGY = "The energy norm exists only for a matrix whose symmetric part is definite.";

/** A measure's name and formula, where the kind of problem has its own in place of the residual. */
export function measureFor(
  measure: Measure,
  kind: ProblemKind = "system",
): { id: string; name: string; formula: string } {
  return (measure === "residual" && KINDS[kind].measure) || { id: measure, ...MEASURES[measure] };
}

export function needsSolution(measure: Measure): boolean {
  return measure === "error" || measure === "energy-error";
}

/** The measures that mean something for a kind of problem, with their names. */
export function measureNames(kind: ProblemKind = "system"): Record<string, string> {
  const offered = (Object.keys(MEASURES) as Measure[]).filter(
    (measure) => !KINDS[kind].isNonlinear || measure === "residual" || needsSolution(measure),
  );
  return Object.fromEntries(offered.map((measure) => [measure, measureFor(measure, kind).name]));
}

export function requireMeasures(measures: readonly Measure[], kind: ProblemKind = "system"): void {
  const idle = measures.find((measure) => !(measure in measureNames(kind)));
  if (!idle) return;
  throw new Refusal(`“${MEASURES[idle].name}” needs a linear system, and this is ${KINDS[kind].noun}.`);
}
