// Why a run behaves as it does: the most specific finding that holds, or else what was measured.
import { hasFailed } from "../../../numerics/core/kinds.ts";
import { traitsOf } from "../bounds.ts";
import { OF_EIGENVALUES } from "./eigenvalues.ts";
import type { Facts, Finding, Observed } from "./finding.ts";
import { OF_KINDS } from "./kinds.ts";
import { MEASURED } from "./measured.ts";
import { OF_METHODS, radiusAboveOne } from "./methods.ts";
import { OF_NON_NORMAL } from "./non-normal.ts";
import { AFTER_FAILURE, OF_POLYNOMIALS } from "./polynomials.ts";

const OF_SYSTEMS = [...OF_METHODS, ...OF_POLYNOMIALS, ...OF_EIGENVALUES, ...OF_NON_NORMAL, ...MEASURED];
const OF_FAILURES = [...AFTER_FAILURE, radiusAboveOne];

export const FINDINGS: readonly Finding[] = [
  ...new Set([...OF_SYSTEMS, ...OF_FAILURES, ...Object.values(OF_KINDS).flat()]),
];

export interface Explanation {
  readonly words: string;
  /** The finding that it quotes. */
  readonly finding?: { readonly id: string; readonly found: unknown };
}

function factsOf(observed: Observed): Facts | undefined {
  const { run, outcome, spectrum } = observed;
  const [{ design }, { residuals }] = [outcome, outcome.history];
  // Of a user's solver the lab knows no theory, and its mistakes would be taken for the matrix's.
  if (!design || residuals.length === 1 || run.theory().rule === "unknown") return undefined;
  const traits = traitsOf(run, design);
  return {
    ...observed,
    design,
    traits,
    theory: traits.theory,
    residuals,
    steps: residuals.length - 1,
    name: run.solverLabel,
    matrix: run.preconditioner ? "M⁻¹A" : "A",
    isExact: spectrum.source !== "ritz" && !spectrum.isSensitive && !run.isPicturedIndirectly,
  };
}

export function explain(observed: Observed): Explanation {
  const [{ outcome }, facts] = [observed, factsOf(observed)];
  // A failure's message has the cause, and the page adds what its plot of the polynomial shows.
  const isFailure = hasFailed(outcome);
  const findings =
    outcome.kind === "system" ? (isFailure ? OF_FAILURES : OF_SYSTEMS) : isFailure ? [] : OF_KINDS[outcome.kind];
  for (const finding of facts ? findings : []) {
    const found = finding.holds(facts!);
    if (!found) continue;
    const words = finding.says(facts!, found);
    return { words: isFailure ? `${outcome.message} ${words}` : words, finding: { id: finding.id, found } };
  }
  return { words: outcome.message };
}
