import { KINDS, type ProblemKind } from "../../numerics/core/kinds.ts";
import { CATALOGUE } from "../catalogue.ts";
import type { Spec } from "../experiment.ts";
import { solverLabel } from "../labels.ts";
import type { Character } from "../openings.ts";
import type { Run } from "../run-spec.ts";
import type { RunDesign } from "../running/design.ts";

/** Warns where a solver's guarantee does not hold for the matrix. */
export function matrixWarning(
  { solver, solverLabel: name }: Run,
  { matrixClass, definiteness, kind }: Character,
): string | undefined {
  const { kinds, needs } = solver;
  if (!kinds.includes(kind)) return `${name} is not made for ${KINDS[kind].noun}.`;
  const { matrix } = needs;
  if (!matrix || matrixClass === "definite" || (matrix === "hermitian" && matrixClass === "indefinite"))
    return undefined;
  if (matrixClass === "nonsymmetric")
    return `${name} is made for a symmetric or Hermitian matrix, and this one is not.`;
  const found = definiteness === "indefinite" ? "is indefinite" : "has a zero on its diagonal";
  return `${name} is made for a definite matrix, and this one ${found}.`;
}

/** A solver that does not suit its preconditioner, and one that would. */
export interface Mismatch {
  readonly warning: string;
  readonly cure?: Spec;
}

/** GMRES asks nothing of its preconditioner. */
const ANY_PRECONDITIONER: Spec = { id: "gmres" };

/** The same for the preconditioner. Whether a real polynomial is definite shows in its plot. */
export function preconditionerWarning(
  run: Run,
  design: RunDesign | undefined,
  kind: ProblemKind,
): Mismatch | undefined {
  const need = run.solver.needs.preconditioner;
  const [name, cure] = [run.solverLabel, kind === "system" ? ANY_PRECONDITIONER : undefined];
  if (need && design?.isLopsided)
    return { warning: `${name} needs a symmetric or Hermitian preconditioner, and this one is not.`, cure };
  if (need === "commuting" && run.base)
    return { warning: `${name} needs a polynomial in A alone, or its matrix is not symmetric.`, cure };
  return undefined;
}

/** For a solver that takes M to be fixed, beside a preconditioner that is not: the warning, and the solver to use. */
export function flexibilityWarning(
  solver: Spec,
  isInner = false,
  catalogue = CATALOGUE,
): Required<Mismatch> | undefined {
  const descriptor = catalogue.solvers.of(solver);
  if (descriptor.theory(solver).isFlexible) return undefined;
  const twin = catalogue.solvers.of({ id: descriptor.flexibleTwin });
  const kept = Object.entries(solver).filter(([name]) => name in twin.parameters);
  return {
    warning: `${isInner ? "The inner " : ""}${solverLabel(solver, catalogue)} takes its preconditioner to be fixed, and this one changes from step to step.`,
    cure: { ...Object.fromEntries(kept), id: twin.id },
  };
}
